package org.rpm4j.installed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.internal.json.Json;

/**
 * A software bill of materials (SBOM) in CycloneDX 1.6 JSON. It has no timestamp or serial number, so the same packages
 * always give the same bytes. Immutable.
 *
 * @since 1.1
 */
public final class Sbom {
    /** The tags that must be loaded for the packages passed to {@link #of}. */
    public static final TagSelector TAGS = RpmPackage.TAGS.with(Tag.VENDOR);

    private final List<RpmMetadata> packages;
    private final Map<String, String> osRelease;
    private final boolean complete;
    private final boolean dependenciesKnown;

    Sbom(
            Collection<? extends RpmMetadata> packages,
            Map<String, String> osRelease,
            boolean complete,
            boolean dependenciesKnown) {
        this.packages = packages.stream()
                .map(RpmMetadata.class::cast)
                .sorted(Comparator.comparing(RpmMetadata::nevra))
                .toList();
        this.osRelease = osRelease;
        this.complete = complete;
        this.dependenciesKnown = dependenciesKnown;
    }

    /**
     * Creates an SBOM of the given packages, which must have been read with at least {@link #TAGS}. For an installed
     * system, use {@link InstalledSystem#sbom()}.
     */
    public static Sbom of(Collection<? extends RpmMetadata> packages) {
        return new Sbom(packages, Map.of(), true, true);
    }

    /**
     * Returns a copy of this SBOM that names a distribution, which also appears in the package URLs.
     *
     * @param id the {@code ID} field of os-release, such as {@code fedora}
     * @param versionId the {@code VERSION_ID} field of os-release
     */
    public Sbom withDistribution(String id, String versionId) {
        return new Sbom(packages, Map.of("ID", id, "VERSION_ID", versionId), complete, dependenciesKnown);
    }

    /** Writes the SBOM as JSON in UTF-8. The stream is flushed and left open. */
    public void writeTo(OutputStream out) throws IOException {
        writeTo(new OutputStreamWriter(out, UTF_8));
    }

    /** Writes the SBOM as JSON. The writer is flushed and left open. */
    public void writeTo(Writer out) throws IOException {
        Repository repository;
        try {
            repository = Repository.of("sbom", packages);
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
        Map<RpmPackage, String> references = new LinkedHashMap<>();
        Map<String, Integer> counts = new HashMap<>();
        for (int i = 0; i < packages.size(); i++) {
            String purl = Purls.of(packages.get(i), osRelease);
            int count = counts.merge(purl, 1, Integer::sum);
            references.put(repository.packages().get(i), count == 1 ? purl : purl + "#" + count);
        }
        out.write(Json.indentedWide(document(repository, references)));
        out.flush();
    }

    private Map<String, Object> document(Repository repository, Map<RpmPackage, String> references) {
        Resolver resolver = Resolver.of(List.of(repository));
        List<String> inOrder = List.copyOf(references.values());
        Map<String, Object> bom = Json.object("bomFormat", "CycloneDX", "specVersion", "1.6", "version", 1);
        if (osRelease.containsKey("ID")) bom.put("metadata", Json.object("component", system()));
        bom.put(
                "components",
                IntStream.range(0, packages.size())
                        .mapToObj(i -> component(packages.get(i), inOrder.get(i)))
                        .toList());
        // Unknown dependencies are omitted, because in CycloneDX an empty list means that a package has none.
        if (dependenciesKnown)
            bom.put(
                    "dependencies",
                    references.entrySet().stream()
                            .map(entry -> Json.object(
                                    "ref",
                                    entry.getValue(),
                                    "dependsOn",
                                    dependenciesOf(resolver, entry.getKey())
                                            .map(references::get)
                                            .distinct()
                                            .sorted()
                                            .toList()))
                            .toList());
        if (!complete) bom.put("compositions", List.of(Json.object("aggregate", "incomplete")));
        return bom;
    }

    private Map<String, Object> system() {
        Map<String, Object> system = Json.object("type", "operating-system", "name", osRelease.getOrDefault("ID", ""));
        if (osRelease.containsKey("VERSION_ID")) system.put("version", osRelease.get("VERSION_ID"));
        return system;
    }

    private static Stream<RpmPackage> dependenciesOf(Resolver resolver, RpmPackage rpm) {
        return rpm.requires().stream().flatMap(requirement -> {
            try {
                List<RpmPackage> providers = resolver.providers(requirement);
                return providers.contains(rpm) && !requirement.isRich()
                        ? Stream.empty()
                        : providers.stream().filter(other -> !other.equals(rpm));
            } catch (IllegalArgumentException malformed) {
                return Stream.empty();
            }
        });
    }

    private Map<String, Object> component(RpmMetadata rpm, String reference) {
        Map<String, Object> component = Json.object(
                "type",
                "library",
                "bom-ref",
                reference,
                "name",
                rpm.name(),
                "version",
                rpm.evr().toString(),
                "purl",
                Purls.of(rpm, osRelease));
        rpm.vendor().ifPresent(vendor -> component.put("publisher", vendor));
        rpm.summary().ifPresent(summary -> component.put("description", summary));
        rpm.license()
                .ifPresent(license ->
                        component.put("licenses", List.of(Json.object("license", Json.object("name", license)))));
        rpm.sourceRpm()
                .ifPresent(source ->
                        component.put("properties", List.of(Json.object("name", "rpm4j:sourceRpm", "value", source))));
        return component;
    }
}
