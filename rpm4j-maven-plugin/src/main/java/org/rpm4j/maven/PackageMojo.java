package org.rpm4j.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.inject.Inject;
import org.apache.maven.model.License;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.MavenProjectHelper;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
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
@Mojo(
        name = "package",
        defaultPhase = LifecyclePhase.PACKAGE,
        requiresDependencyResolution = ResolutionScope.RUNTIME,
        threadSafe = true)
public final class PackageMojo extends VersionedGoal {
    private final MavenProjectHelper helper;

    /** The name of the RPM package. It may contain letters, digits and the characters {@code . _ + -}. */
    @Parameter(defaultValue = "${project.artifactId}")
    String name = "";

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
     * is installed, and one of: {@code source}, a file, directory or glob; {@code artifact} or {@code dependencies};
     * {@code link}; {@code hardLink}; or a {@code type} of {@code dir} or {@code ghost}.
     */
    @Parameter
    List<Entry> files = List.of();

    /**
     * The package's scriptlets, which run with {@code /bin/sh}. Each element is named after its phase
     * ({@code pretrans}, {@code pre}, {@code post}, {@code preun}, {@code postun} or {@code posttrans}) and contains
     * the text of the script, in which Maven fills in properties. See also {@code scriptlets}.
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

    /**
     * The epoch of the RPM package. By default it has none.
     *
     * @since 1.2
     */
    @Parameter
    @Nullable
    Integer epoch;

    /**
     * The description of the RPM package.
     *
     * @since 1.2
     */
    @Parameter(defaultValue = "${project.description}")
    String description = "";

    /**
     * The URL of the project's home page.
     *
     * @since 1.2
     */
    @Parameter(defaultValue = "${project.url}")
    String url = "";

    /**
     * The vendor of the RPM package.
     *
     * @since 1.2
     */
    @Parameter(defaultValue = "${project.organization.name}")
    String vendor = "";

    /**
     * Who built the RPM package.
     *
     * @since 1.2
     */
    @Parameter
    String packager = "";

    /**
     * The category of the RPM package, its {@code Group} tag.
     *
     * @since 1.2
     */
    @Parameter
    String group = "";

    /**
     * The distribution that the RPM package is part of.
     *
     * @since 1.2
     */
    @Parameter
    String distribution = "";

    /**
     * The build host. The default is {@code localhost}.
     *
     * @since 1.2
     */
    @Parameter
    String buildHost = "";

    /**
     * The file name of the source package, for a subpackage.
     *
     * @since 1.2
     */
    @Parameter
    String sourceRpm = "";

    /**
     * The directories that {@code rpm --relocate} may move.
     *
     * @since 1.2
     */
    @Parameter
    List<String> prefixes = List.of();

    /**
     * The changelog, as {@code change} elements with a {@code date}, an {@code author} and a {@code text}.
     *
     * @since 1.2
     */
    @Parameter
    List<ChangeEntry> changelog = List.of();

    /**
     * The package's {@code Suggests} dependencies, which dnf does not install by itself.
     *
     * @since 1.2
     */
    @Parameter
    List<String> suggests = List.of();

    /**
     * The packages whose installation also pulls in this one ({@code Supplements}).
     *
     * @since 1.2
     */
    @Parameter
    List<String> supplements = List.of();

    /**
     * The packages that this one adds to ({@code Enhances}).
     *
     * @since 1.2
     */
    @Parameter
    List<String> enhances = List.of();

    /**
     * Scriptlets from files, which Maven does not filter. Each {@code scriptlet} has a {@code phase}, a {@code file} or
     * {@code text}, and optionally an {@code interpreter} and {@code requires}.
     *
     * @since 1.2
     */
    @Parameter
    List<ScriptletEntry> scriptlets = List.of();

    /**
     * The triggers. Each has a {@code type} such as {@code triggerin}, {@code conditions}, a {@code file} or
     * {@code text}, and optionally an {@code interpreter}.
     *
     * @since 1.2
     */
    @Parameter
    List<TriggerEntry> triggers = List.of();

    /**
     * A systemd service with its scriptlets and user. It has an {@code exec} command or a {@code unit} file, and
     * optionally a {@code user}, a {@code name} and {@code enable}.
     *
     * @since 1.2
     */
    @Parameter
    @Nullable
    SystemdService service;

    /**
     * The owner of the files that name none. The default is root.
     *
     * @since 1.2
     */
    @Parameter
    String defaultOwner = "root";

    /**
     * The group of the files that name none. The default is root.
     *
     * @since 1.2
     */
    @Parameter
    String defaultGroup = "root";

    /**
     * The octal mode of the files that have none. The default is 755 for an executable source, and else 644.
     *
     * @since 1.2
     */
    @Parameter
    String defaultMode = "";

    /**
     * The octal mode of the directories that have none. The default is 755.
     *
     * @since 1.2
     */
    @Parameter
    String defaultDirectoryMode = "";

    /**
     * Whether to attach the RPM file to the project, so that Maven installs and deploys it. The default is true.
     *
     * @since 1.2
     */
    @Parameter
    boolean attach = true;

    /**
     * The most threads that compress the payload. The default is one for each core.
     *
     * @since 1.2
     */
    @Parameter
    @Nullable
    Integer threads;

    @Inject
    PackageMojo(MavenProjectHelper helper) {
        this.helper = helper;
    }

    /** Sets the format from its name in any letter case. Maven calls this in preference to setting the field. */
    public void setFormat(String word) {
        format = Words.choose("<format>", word, Map.of("v4", RpmFormat.V4, "v6", RpmFormat.V6));
    }

    @Override
    void run() throws IOException {
        setProperties();
        RpmBuilder builder =
                RpmBuilder.of(name, rpmVersion(), rpmRelease()).arch(arch).format(format);
        describe(builder);
        addDependencies(builder);
        addScriptlets(builder);
        Entry.Defaults defaults = new Entry.Defaults(defaultOwner, defaultGroup, defaultMode, defaultDirectoryMode);
        files.forEach(
                entry -> entry.addTo(builder, defaults, new ProjectArtifacts(project, getLog()::warn), this::expand));
        set(text -> builder.compression(Compression.parse(text.toLowerCase(Locale.ROOT))), compression);
        if (threads != null) builder.limits(Limits.defaults().withThreads(threads));
        // By Maven convention, a one-character value disables an inherited timestamp.
        if (outputTimestamp.length() > 1) builder.time(Times.parse("the outputTimestamp", outputTimestamp));
        key().ifPresent(builder::signWith);
        Path file = builder.writeTo(outputDirectory.toPath());
        builder.warnings().forEach(getLog()::warn);
        getLog().info("Built " + file);
        if (project.getPackaging().equals("rpm") && classifier == null)
            project.getArtifact().setFile(file.toFile());
        else if (attach) helper.attachArtifact(project, "rpm", classifier, file.toFile());
    }

    private void describe(RpmBuilder builder) {
        if (epoch != null) builder.epoch(epoch);
        set(builder::summary, summary);
        set(builder::description, Words.unindent(description));
        set(builder::url, url);
        set(builder::vendor, vendor);
        set(builder::packager, packager);
        set(builder::group, group);
        set(builder::distribution, distribution);
        set(builder::buildHost, buildHost);
        set(builder::sourceRpm, expand(sourceRpm));
        set(
                builder::license,
                license.isEmpty()
                        ? project.getLicenses().stream()
                                .map(License::getName)
                                .filter(Objects::nonNull)
                                .collect(Collectors.joining(" OR "))
                        : license);
        Words.items(prefixes).forEach(builder::prefix);
        changelog.forEach(change -> change.addTo(builder));
    }

    private void addDependencies(RpmBuilder builder) {
        builder.requires(converted(requires))
                .provides(converted(provides))
                .conflicts(converted(conflicts))
                .obsoletes(converted(obsoletes))
                .recommends(converted(recommends))
                .suggests(converted(suggests))
                .supplements(converted(supplements))
                .enhances(converted(enhances));
    }

    private String[] converted(List<String> dependencies) {
        return Words.items(dependencies).stream()
                .flatMap(item -> Stream.of(item.split("\\s*,\\s*(?![^(]*\\))", -1)))
                .filter(item -> !item.isEmpty())
                .map(this::convert)
                .toArray(String[]::new);
    }

    private String convert(String dependency) {
        RpmMacros.warnOf("The dependency " + dependency, dependency, getLog()::warn);
        return expand(MavenVersions.convertIn(dependency, project.getVersion()));
    }

    /** The service's scripts come first, because one of the user's may end with {@code exit}. */
    private void addScriptlets(RpmBuilder builder) throws IOException {
        Map<Phase, ScriptText> all = new EnumMap<>(Phase.class);
        if (service != null) service.addTo(builder, all, name, summary.isBlank() ? name : summary);
        scripts.forEach((phase, body) -> all.merge(
                ScriptletEntry.phaseOf(phase),
                ScriptText.shell(Objects.requireNonNullElse(body, "")),
                ScriptText::followedBy));
        for (ScriptletEntry scriptlet : scriptlets) scriptlet.addTo(all, builder, this::convert);
        all.forEach((phase, script) -> {
            builder.script(phase, script.body(), script.words());
            RpmMacros.warnOf("A scriptlet", script.body(), getLog()::warn);
        });
        for (TriggerEntry trigger : triggers) trigger.addTo(builder, this::convert, getLog()::warn);
    }

    private static void set(Consumer<String> setter, @Nullable String value) {
        if (value != null && !value.isBlank()) setter.accept(value);
    }
}
