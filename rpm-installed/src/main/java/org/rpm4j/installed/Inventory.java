package org.rpm4j.installed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.header.Tag;
import org.rpm4j.installed.internal.files.ImageIndex;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.version.Evr;
import org.rpm4j.version.Nevra;

/**
 * What an SBOM says, in either format.
 *
 * @param image the file name of the container image, or "" for anything else
 * @param complete whether every record could be read
 */
record Inventory(
        String image,
        List<? extends RpmMetadata> packages,
        Map<String, String> osRelease,
        Map<Nevra, ImageIndex.Layer> layers,
        boolean complete,
        boolean dependenciesKnown) {
    private static final Pattern SOURCE = Pattern.compile("(.+)-([^-]+)-([^-]+)\\.(no)?src\\.rpm");

    Inventory {
        packages = packages.stream()
                .sorted(Comparator.comparing(RpmMetadata::nevra))
                .toList();
    }

    Distribution distribution() {
        return Distribution.of(osRelease);
    }

    /**
     * Returns the name of what is described. It leaves out local paths, so that the document is the same on every
     * machine.
     */
    String subject() {
        return !image.isEmpty()
                ? image
                : distribution().isKnown() ? distribution().id() + " system" : "RPM packages";
    }

    /** Returns when the newest package was installed or, failing that, built. */
    Instant lastChange() {
        return packages.stream()
                .flatMap(rpm -> timeOf(rpm).stream())
                .filter(time -> time.getEpochSecond() < 1L << 32)
                .max(Comparator.naturalOrder())
                .orElse(Instant.EPOCH);
    }

    private static Optional<Instant> timeOf(RpmMetadata rpm) {
        return ifSelected(rpm::installTime).or(() -> ifSelected(rpm::buildTime));
    }

    static Optional<String> moduleOf(RpmMetadata rpm) {
        return ifSelected(() -> rpm.header().get(Tag.MODULARITY_LABEL));
    }

    /**
     * A caller of an earlier release may have read the packages without the tags that were added to {@link Sbom#TAGS}
     * since.
     */
    private static <T> Optional<T> ifSelected(Supplier<Optional<T>> value) {
        try {
            return value.get();
        } catch (IllegalStateException notSelected) {
            return Optional.empty();
        }
    }

    static Optional<String> sourceFileOf(RpmMetadata rpm) {
        return ifSelected(rpm::sourceRpm).filter(file -> SOURCE.matcher(file).matches());
    }

    /** Returns the source package. Its file name has no epoch, so scanners assume the binary package's. */
    static Optional<Nevra> sourceOf(RpmMetadata rpm) {
        return sourceFileOf(rpm).map(SOURCE::matcher).filter(Matcher::matches).map(name -> {
            Evr evr = Evr.of(name.group(2), name.group(3));
            long epoch = rpm.evr().epoch().orElse(0);
            return Nevra.of(name.group(1), epoch == 0 ? evr : evr.withEpoch(epoch), "src");
        });
    }

    /** Returns the id by which trivy tells packages apart. Without one, it keeps only one of a multilib pair. */
    static String trivyIdOf(RpmMetadata rpm) {
        return rpm.name() + "@" + rpm.evr().version()
                + rpm.evr().release().map(release -> "-" + release).orElse("") + "." + rpm.arch();
    }

    /** Returns a package's layer under trivy's property names, or an empty map. */
    Map<String, String> layerOf(RpmMetadata rpm) {
        Map<String, String> properties = new LinkedHashMap<>();
        ImageIndex.Layer layer = layers.get(rpm.nevra());
        if (layer == null) return properties;
        if (!layer.diffId().isEmpty()) properties.put("LayerDiffID", layer.diffId());
        if (!layer.digestIsUncompressed())
            properties.put(
                    "LayerDigest",
                    layer.digest().algorithm().toLowerCase(Locale.ROOT).replace("-", "") + ":"
                            + layer.digest().hex());
        return properties;
    }

    /** Returns, for each package, the sorted positions of the packages that satisfy its requirements. */
    List<List<Integer>> dependencies() {
        Repository repository = Repository.of("sbom", packages);
        Resolver resolver = Resolver.of(List.of(repository));
        Map<RpmPackage, Integer> positions = new HashMap<>();
        repository.packages().forEach(pkg -> positions.put(pkg, positions.size()));
        return repository.packages().stream()
                .map(pkg -> pkg.requires().stream()
                        .flatMap(need -> providers(resolver, pkg, need))
                        .map(other -> positions.getOrDefault(other, 0))
                        .distinct()
                        .sorted()
                        .toList())
                .toList();
    }

    private static Stream<RpmPackage> providers(Resolver resolver, RpmPackage pkg, Dependency requirement) {
        try {
            List<RpmPackage> providers = resolver.providers(requirement);
            return providers.contains(pkg) && !requirement.isRich()
                    ? Stream.empty()
                    : providers.stream().filter(other -> !other.equals(pkg));
        } catch (IllegalArgumentException malformed) {
            return Stream.empty();
        }
    }

    /** Returns a name-based UUID for a document's content, so that equal documents have equal ids. */
    static UUID idOf(Object document) {
        ByteBuffer hash = ByteBuffer.wrap(
                Hashes.newDigest("SHA-256").digest(Json.text(document).getBytes(UTF_8)));
        return new UUID((hash.getLong() & ~0xf000L) | 0x5000L, (hash.getLong() >>> 2) | Long.MIN_VALUE);
    }

    static String toolVersion() {
        return Objects.requireNonNullElse(Inventory.class.getPackage().getImplementationVersion(), "unknown");
    }
}
