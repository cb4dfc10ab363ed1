package org.rpm4j.image;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.metadata.Scriptlet;
import org.rpm4j.version.Nevra;

/**
 * A container image that was built from packages, without Docker, rpm or root rights. Immutable.
 *
 * <pre>{@code
 * Image image = Image.builder()
 *         .install(Downloads.ofLock(Path.of("rpms.lock")))
 *         .tag("demo:1")
 *         .entrypoint("/usr/bin/demo")
 *         .writeTo(Path.of("demo.tar"));
 * image.warnings().forEach(System.err::println);
 * }</pre>
 *
 * <p>The files and the rpm database are those of {@code rpm -i --noscripts}. No scriptlet is run; see
 * {@link #skippedScriptlets()}. For an SBOM, open the written file with {@link InstalledSystem}.
 *
 * @since 1.2
 */
public final class Image {
    private final String digest;
    private final List<Nevra> added;
    private final List<Nevra> removed;
    private final Map<Nevra, List<Scriptlet>> skipped;
    private final List<String> warnings;

    Image(String digest, PackageSet packages, Map<Nevra, List<Scriptlet>> skipped, Collection<String> warnings) {
        this.digest = digest;
        this.added = packages.added().stream().map(RpmMetadata::nevra).toList();
        this.removed =
                packages.removed().stream().map(record -> record.rpm().nevra()).toList();
        this.skipped = Collections.unmodifiableMap(skipped);
        this.warnings = List.copyOf(warnings);
    }

    /** Returns a builder for an empty image. */
    public static ImageBuilder builder() {
        return new ImageBuilder();
    }

    /** Returns the digest of the image's manifest, or of the tar file for a root file system, as {@code sha256:HEX}. */
    public String digest() {
        return digest;
    }

    /** Returns the packages that were installed, in install order. Those of the base are not listed. */
    public List<Nevra> added() {
        return added;
    }

    /** Returns the packages of the base that were replaced or removed. */
    public List<Nevra> removed() {
        return removed;
    }

    /** Returns the scriptlets and triggers that rpm would have run, by package. */
    public Map<Nevra, List<Scriptlet>> skippedScriptlets() {
        return skipped;
    }

    /** Returns what may be wrong with the image, such as an owner that it has no account for. */
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public String toString() {
        return digest + ": " + added.size() + " installed, " + removed.size() + " removed";
    }
}
