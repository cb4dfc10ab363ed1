package org.rpm4j.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javax.inject.Inject;
import org.apache.maven.model.License;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.MavenProjectHelper;
import org.jspecify.annotations.Nullable;
import org.rpm4j.write.Compression;
import org.rpm4j.write.Phase;
import org.rpm4j.write.RpmBuilder;
import org.rpm4j.write.RpmFormat;

/**
 * Builds a binary RPM package without rpmbuild, and attaches it to the project as an artifact of type {@code rpm}. The
 * package's description, URL and vendor come from the project's description, URL and organization.
 *
 * @since 1.1
 */
@Mojo(name = "package", defaultPhase = LifecyclePhase.PACKAGE, threadSafe = true)
public final class PackageMojo extends Goal {
    private final MavenProjectHelper helper;
    private final MavenProject project;

    /** The name of the RPM package. It may contain letters, digits and the characters {@code . _ + -}. */
    @Parameter(defaultValue = "${project.artifactId}")
    String name = "";

    /**
     * The version of the RPM package. Each dash is replaced by a tilde, so that 1.0-SNAPSHOT becomes 1.0~SNAPSHOT and
     * sorts before 1.0.
     */
    @Parameter(defaultValue = "${project.version}")
    String version = "";

    /** The release of the RPM package, such as {@code 1.el9}. It must not contain a dash. The default is {@code 1}. */
    @Parameter
    String release = "1";

    /**
     * The architecture of the RPM package, as rpm names it, such as {@code x86_64} or {@code aarch64}. The default is
     * {@code noarch}.
     */
    @Parameter
    String arch = "noarch";

    /** The one-line summary of the RPM package. */
    @Parameter(defaultValue = "${project.name}")
    String summary = "";

    /**
     * The licence of the RPM package, such as {@code Apache-2.0}. The default is the names of the project's licences,
     * joined with {@code OR}.
     */
    @Parameter
    String license = "";

    /** The package's {@code Requires} dependencies, one per element, in spec file syntax, such as {@code bash >= 4}. */
    @Parameter
    List<String> requires = List.of();

    /**
     * The capabilities that the package provides ({@code Provides}), one per element, in spec file syntax. The package
     * always provides its own name and version.
     */
    @Parameter
    List<String> provides = List.of();

    /**
     * The packages or capabilities that cannot be installed together with this package ({@code Conflicts}), one per
     * element, in spec file syntax.
     */
    @Parameter
    List<String> conflicts = List.of();

    /** The packages that this package replaces ({@code Obsoletes}), one per element, in spec file syntax. */
    @Parameter
    List<String> obsoletes = List.of();

    /**
     * The package's {@code Recommends} dependencies, one per element, in spec file syntax. dnf installs these weak
     * dependencies by default, but does not fail without them.
     */
    @Parameter
    List<String> recommends = List.of();

    /**
     * The contents of the package, as {@code file} elements. Each has a {@code target}, the absolute path at which it
     * is installed, and exactly one of: {@code source}, a local file or directory tree; {@code link}, the target of a
     * symbolic link; or a {@code type} of {@code dir} or {@code ghost}. The types {@code config}, {@code noreplace},
     * {@code doc} and {@code license} set the corresponding file flags. {@code mode} (octal), {@code owner} and
     * {@code group} are optional; the owner and group default to root.
     */
    @Parameter
    List<Entry> files = List.of();

    /**
     * The package's scriptlets, which run with {@code /bin/sh}. Each element is named after its phase
     * ({@code pretrans}, {@code pre}, {@code post}, {@code preun}, {@code postun} or {@code posttrans}) and contains
     * the text of the script.
     */
    @Parameter
    Map<String, String> scripts = Map.of();

    /**
     * The RPM package format: {@code V4} (the default), for rpm 4.11 and later, or {@code V6}, the format introduced by
     * rpm 6.
     */
    @Parameter
    RpmFormat format = RpmFormat.V4;

    /**
     * The payload compression: {@code none}, {@code gzip}, {@code xz} or {@code zstd}, optionally with a level, as in
     * {@code zstd:19}. The default is gzip for format V4 and zstd for V6.
     */
    @Parameter
    String compression = "";

    /**
     * The OpenPGP secret key file with which to sign the package. If the key has a passphrase, set the environment
     * variable {@code RPM4J_KEY_PASSPHRASE}. By default the package is not signed.
     */
    @Parameter(property = "rpm4j.signKey")
    @Nullable
    File signKey;

    /**
     * The build time and the modification time of every file, for reproducible builds: an ISO 8601 timestamp such as
     * {@code 2030-01-31T12:00:00Z}, or seconds since the Unix epoch. If it is unset or a single character,
     * {@code SOURCE_DATE_EPOCH} is used, or else the current time and the files' own times.
     */
    @Parameter(defaultValue = "${project.build.outputTimestamp}")
    String outputTimestamp = "";

    /** The directory in which the RPM file is written. */
    @Parameter(defaultValue = "${project.build.directory}/rpm")
    File outputDirectory = new File("");

    /** The Maven classifier under which the RPM file is attached to the project. By default there is none. */
    @Parameter
    @Nullable
    String classifier;

    @Inject
    PackageMojo(MavenProjectHelper helper, MavenProject project) {
        this.helper = helper;
        this.project = project;
    }

    @Override
    void run() throws IOException {
        RpmBuilder builder = RpmBuilder.of(name, version.replace('-', '~'), release)
                .arch(arch)
                .format(format);
        set(builder::summary, summary);
        set(builder::description, project.getDescription());
        set(builder::url, project.getUrl());
        set(
                builder::vendor,
                project.getOrganization() == null
                        ? null
                        : project.getOrganization().getName());
        set(
                builder::license,
                license.isEmpty()
                        ? project.getLicenses().stream()
                                .map(License::getName)
                                .filter(Objects::nonNull)
                                .collect(Collectors.joining(" OR "))
                        : license);
        set(text -> builder.compression(Compression.parse(text)), compression);
        requires.forEach(each -> set(builder::requires, each));
        provides.forEach(each -> set(builder::provides, each));
        conflicts.forEach(each -> set(builder::conflicts, each));
        obsoletes.forEach(each -> set(builder::obsoletes, each));
        recommends.forEach(each -> set(builder::recommends, each));
        files.forEach(entry -> entry.addTo(builder));
        scripts.forEach((phase, body) -> builder.script(phase(phase), Objects.requireNonNullElse(body, "")));
        // By Maven convention, a one-character value disables an inherited timestamp.
        if (outputTimestamp.length() > 1) builder.time(time());
        if (signKey != null) builder.signWith(key(signKey));
        Path file = builder.writeTo(outputDirectory.toPath());
        getLog().info("Built " + file);
        helper.attachArtifact(project, "rpm", classifier, file.toFile());
    }

    private Instant time() {
        try {
            return outputTimestamp.matches("[0-9]{1,12}")
                    ? Instant.ofEpochSecond(Long.parseLong(outputTimestamp))
                    : OffsetDateTime.parse(outputTimestamp).toInstant();
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("the outputTimestamp " + outputTimestamp + " is not a time", e);
        }
    }

    private static void set(Consumer<String> setter, @Nullable String value) {
        if (value != null && !value.isBlank()) setter.accept(value);
    }

    private static Phase phase(String name) {
        return switch (name) {
            case "pretrans" -> Phase.PRE_TRANSACTION;
            case "pre" -> Phase.PRE_INSTALL;
            case "post" -> Phase.POST_INSTALL;
            case "preun" -> Phase.PRE_UNINSTALL;
            case "postun" -> Phase.POST_UNINSTALL;
            case "posttrans" -> Phase.POST_TRANSACTION;
            default ->
                throw new IllegalArgumentException(
                        "a scriptlet is pretrans, pre, post, preun, postun or posttrans, not " + name);
        };
    }
}
