package org.rpm4j.installed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.SourceDateEpoch;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.internal.json.Json;

/**
 * A software bill of materials (SBOM), which can be written as CycloneDX 1.6 or SPDX 2.3 JSON. It names the
 * distribution, source packages, module streams and image layers where trivy and syft read them. The same packages and
 * {@linkplain #withTime time} always give the same bytes. Immutable; the {@code with} methods return a copy.
 *
 * @since 1.1
 */
public final class Sbom {
    /** The tags that must be loaded for the packages passed to {@link #of}. */
    public static final TagSelector TAGS = RpmPackage.TAGS.with(Tag.VENDOR, Tag.MODULARITY_LABEL, Tag.INSTALL_TIME);

    private final Inventory inventory;
    private final Optional<Instant> time;

    Sbom(Inventory inventory, Optional<Instant> time) {
        this.inventory = inventory;
        this.time = time;
    }

    /**
     * Creates an SBOM of the given packages, which must have been read with at least {@link #TAGS}. For an installed
     * system, use {@link InstalledSystem#sbom()}.
     */
    public static Sbom of(Collection<? extends RpmMetadata> packages) {
        return new Sbom(new Inventory("", List.copyOf(packages), Map.of(), Map.of(), true, true), Optional.empty());
    }

    /**
     * Returns a copy of this SBOM that names a distribution, which also appears in the package URLs.
     *
     * @param id the {@code ID} field of os-release, such as {@code fedora}
     * @param versionId the {@code VERSION_ID} field of os-release
     */
    public Sbom withDistribution(String id, String versionId) {
        return new Sbom(
                new Inventory(
                        inventory.image(),
                        inventory.packages(),
                        Map.of("ID", id, "VERSION_ID", versionId),
                        inventory.layers(),
                        inventory.complete(),
                        inventory.dependenciesKnown()),
                time);
    }

    /**
     * Returns a copy with a creation time. The default is {@code SOURCE_DATE_EPOCH} if that is set, and otherwise the
     * time at which the newest package was installed or built, so that the document is reproducible.
     *
     * @since 1.2
     */
    public Sbom withTime(Instant created) {
        return new Sbom(inventory, Optional.of(created));
    }

    /** Writes the SBOM as CycloneDX JSON in UTF-8. The stream is flushed and left open. */
    public void writeTo(OutputStream out) throws IOException {
        writeTo(new OutputStreamWriter(out, UTF_8));
    }

    /** Writes the SBOM as CycloneDX JSON. The writer is flushed and left open. */
    public void writeTo(Writer out) throws IOException {
        write(() -> new CycloneDx(inventory, time()).document(), out);
    }

    /**
     * Writes the SBOM as SPDX JSON. The writer is flushed and left open.
     *
     * @since 1.2
     */
    /**
     * Writes the SBOM as SPDX JSON. The writer is flushed and left open.
     *
     * @since 1.2
     */
    public void writeSpdxTo(Writer out) throws IOException {
        write(() -> new Spdx(inventory, time()).document(), out);
    }

    /** Writes SPDX 2.3 JSON as UTF-8, and leaves the stream open. */
    public void writeSpdxTo(OutputStream out) throws IOException {
        writeSpdxTo(new OutputStreamWriter(out, UTF_8));
    }

    private Instant time() {
        return time.or(SourceDateEpoch::fromEnvironment)
                .orElseGet(inventory::lastChange)
                .truncatedTo(ChronoUnit.SECONDS);
    }

    private static void write(Supplier<Object> document, Writer out) throws IOException {
        try {
            out.write(Json.indentedWide(document.get()));
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
        out.flush();
    }
}
