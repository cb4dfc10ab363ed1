package org.rpm4j.write;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.write.internal.nfpm.YamlMapping;

/**
 * A package definition parsed from an nfpm.yaml file, the configuration format of the nFPM packager.
 *
 * <pre>{@code
 * Path file = NfpmManifest.read(Path.of("nfpm.yaml")).builder().writeTo(Path.of("dist"));
 * }</pre>
 *
 * <p>Settings for other package formats, such as deb and apk, are ignored. Any other unsupported key causes an error
 * that names it. Not thread-safe.
 *
 * @since 1.1
 */
public final class NfpmManifest {
    static final List<String> OTHER_FORMATS = List.of("deb", "apk", "archlinux", "ipk", "msi", "msix", "termux.deb");

    private static final Pattern SEMANTIC =
            Pattern.compile("v?0*(\\d+)(?:\\.0*(\\d+))?(?:\\.0*(\\d+))?(?:-([0-9A-Za-z.-]+))?(?:\\+([0-9A-Za-z.-]+))?");
    private static final Map<String, String> GO_ARCHITECTURES = Map.of(
            "all",
            "noarch",
            "amd64",
            "x86_64",
            "386",
            "i386",
            "arm64",
            "aarch64",
            "arm5",
            "armv5tel",
            "arm6",
            "armv6hl",
            "arm7",
            "armv7hl",
            "mipsle",
            "mipsel",
            "mips64le",
            "mips64el",
            "loong64",
            "loongarch64");
    /** Matches a version comparison, which nfpm accepts without surrounding spaces. */
    private static final Pattern COMPARISON = Pattern.compile("^([^\\s<>=(]+(?:\\([^()]*\\))*)\\s*([<>=]+)\\s*");

    private static final int DEFAULT_UMASK = 002;
    private static final int MAX_SCRIPT = 16 << 20;

    private final Path base;
    private final RpmBuilder builder;
    private final String keyFile;
    private final String keyId;

    private NfpmManifest(YamlMapping top, Path base) throws IOException {
        this.base = base;
        for (String key : List.of("name", "version")) {
            if (top.expanded(key).isEmpty())
                throw top.error(
                        key, "is needed" + (top.text(key).contains("$") ? ", and its variable is not set" : ""));
        }

        if (!top.expanded("platform").matches("|linux")) throw top.error("platform", "can only be linux");
        top.ignore("section", "priority");
        OTHER_FORMATS.forEach(top::ignore);
        builder = start(top);
        YamlMapping rpm = top.child("rpm");
        YamlMapping overrides = top.child("overrides");
        OTHER_FORMATS.forEach(overrides::ignore);
        YamlMapping override = overrides.child("rpm");
        OTHER_FORMATS.forEach(override::ignore);
        rpm.overrideWith(override.child("rpm"));
        describe(top, rpm);
        addDependencies(top, override, rpm);
        addScripts(
                List.of(override.child("scripts"), top.child("scripts")),
                Map.of(
                        "preinstall",
                        Phase.PRE_INSTALL,
                        "postinstall",
                        Phase.POST_INSTALL,
                        "preremove",
                        Phase.PRE_UNINSTALL,
                        "postremove",
                        Phase.POST_UNINSTALL));
        addScripts(
                List.of(rpm.child("scripts")),
                Map.of("pretrans", Phase.PRE_TRANSACTION, "posttrans", Phase.POST_TRANSACTION, "verify", Phase.VERIFY));
        if (!top.text("changelog").isEmpty()) addChangelog(base.resolve(top.text("changelog")));
        addContents(top, override);
        YamlMapping signature = rpm.child("signature");
        keyFile = signature.expanded("key_file");
        keyId = signature.expanded("key_id");
        top.requireAllRead();
    }

    /**
     * Parses a manifest with nfpm's defaults: variables come from this process's environment, and paths are relative to
     * the working directory.
     *
     * @throws RpmFormatException if the manifest is malformed or has an unsupported key
     */
    public static NfpmManifest read(Path file) throws IOException {
        return read(file, Path.of(""), System.getenv());
    }

    /**
     * Parses a manifest with an explicit base directory and variables.
     *
     * @param base the directory against which relative paths in the manifest are resolved
     * @param environment the values for {@code $NAME} references in the manifest
     * @throws RpmFormatException if the manifest is malformed or has an unsupported key
     */
    public static NfpmManifest read(Path file, Path base, Map<String, String> environment) throws IOException {
        return of(YamlMapping.read(file, environment), file.toString(), base);
    }

    /**
     * Parses a manifest from a stream, which is left open, like {@link #read(Path, Path, Map)}.
     *
     * @since 1.2
     */
    public static NfpmManifest read(InputStream manifest, Path base, Map<String, String> environment)
            throws IOException {
        return of(YamlMapping.read(manifest, "the manifest", environment), "the manifest", base);
    }

    private static NfpmManifest of(YamlMapping document, String name, Path base) throws IOException {
        try {
            return new NfpmManifest(document.child(""), base);
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        } catch (IllegalArgumentException e) {
            throw new RpmFormatException(name, Failures.reason(e));
        }
    }

    /**
     * Returns the builder configured from the manifest. Every call returns the same instance, which may be modified
     * further. It has no signing key even if the manifest names one: load {@link #keyFile()} and pass it to
     * {@link RpmBuilder#signWith}.
     */
    public RpmBuilder builder() {
        return builder;
    }

    /** Returns the path of the secret key file in {@code rpm.signature.key_file}, if that is set. */
    public Optional<Path> keyFile() {
        return keyFile.isEmpty() ? Optional.empty() : Optional.of(base.resolve(keyFile));
    }

    /** Returns the ID of the signing key in {@code rpm.signature.key_id}, if that is set. */
    public Optional<String> keyId() {
        return Optional.of(keyId).filter(id -> !id.isEmpty());
    }

    private static RpmBuilder start(YamlMapping top) throws IOException {
        String version = top.using("version", () -> Validation.version("version", version(top)));
        String release = top.using(
                "release",
                () -> Validation.version("release", top.expanded("release").isEmpty() ? "1" : top.expanded("release")));
        return top.using("name", () -> RpmBuilder.of(top.expanded("name"), version, release));
    }

    private static String version(YamlMapping top) {
        String version = top.expanded("version");
        String prerelease = top.expanded("prerelease");
        String metadata = top.expanded("version_metadata");
        if (!top.text("version_schema").matches("|semver|none"))
            throw top.error("version_schema", "must be semver or none");
        Matcher parts = SEMANTIC.matcher(version);
        if (!top.text("version_schema").equals("none") && parts.matches()) {
            version = parts.group(1) + "." + Objects.requireNonNullElse(parts.group(2), "0") + "."
                    + Objects.requireNonNullElse(parts.group(3), "0");
            if (prerelease.isEmpty() && parts.group(4) != null) prerelease = parts.group(4);
            if (metadata.isEmpty() && parts.group(5) != null) metadata = parts.group(5);
        }
        return version
                + ((prerelease.isEmpty() ? "" : "~" + prerelease) + (metadata.isEmpty() ? "" : "+" + metadata))
                        .replace('-', '_');
    }

    /** Sets the descriptive tags. Where two keys set the same tag, the one applied later here wins. */
    private void describe(YamlMapping top, YamlMapping rpm) throws IOException {
        if (!top.expanded("epoch").matches("[0-9]{0,9}")) throw top.error("epoch", "must be a number");
        setExpanded(top, "epoch", epoch -> builder.epoch(Integer.parseInt(epoch)));
        top.using("mtime", () -> top.time("mtime").map(builder::time));
        if (rpm.expanded("arch").isEmpty()
                && top.expanded("arch").isEmpty()
                && top.text("arch").contains("$")) throw top.error("arch", "has a variable that is not set");
        setExpanded(top, "arch", arch -> builder.arch(GO_ARCHITECTURES.getOrDefault(arch, arch)));
        setExpanded(rpm, "arch", builder::arch);
        setExpanded(
                top,
                "description",
                text -> builder.description(text)
                        .summary(text.strip().lines().findFirst().orElseThrow()));
        set(rpm, "summary", builder::summary);
        setExpanded(top, "maintainer", builder::packager);
        setExpanded(rpm, "packager", builder::packager);
        setExpanded(top, "vendor", builder::vendor);
        setExpanded(top, "homepage", builder::url);
        set(top, "license", builder::license);
        set(rpm, "group", builder::group);
        setExpanded(rpm, "buildhost", builder::buildHost);
        // Go's level -1 is the default.
        setExpanded(
                rpm,
                "compression",
                text -> builder.compression(
                        Compression.parse(text.replaceFirst(":-1$", "").replaceFirst("^gz\\b", "gzip"))));
        for (String prefix : rpm.list("prefixes")) rpm.using("prefixes", () -> builder.prefix(prefix));
    }

    private static void set(YamlMapping fields, String key, Function<String, RpmBuilder> setter) throws IOException {
        if (!fields.text(key).isBlank()) fields.using(key, () -> setter.apply(fields.text(key)));
    }

    private static void setExpanded(YamlMapping fields, String key, Function<String, RpmBuilder> setter)
            throws IOException {
        if (!fields.expanded(key).isBlank()) fields.using(key, () -> setter.apply(fields.expanded(key)));
    }

    private void addDependencies(YamlMapping top, YamlMapping override, YamlMapping rpm) throws IOException {
        addDependencies("depends", builder::requires, override, top);
        addDependencies("provides", builder::provides, override, top);
        addDependencies("conflicts", builder::conflicts, override, top);
        addDependencies("replaces", builder::obsoletes, override, top);
        addDependencies("recommends", builder::recommends, override, top);
        addDependencies("suggests", builder::suggests, override, top);
        addDependencies("post", each -> builder.requires(Phase.POST_INSTALL, each), rpm.child("requires"));
    }

    /** Adds the dependencies from the first non-empty list, because in nfpm an empty override has no effect. */
    private static void addDependencies(String key, Function<String, RpmBuilder> adder, YamlMapping... mappings)
            throws IOException {
        for (YamlMapping mapping : mappings) mapping.ignore(key);
        for (YamlMapping mapping : mappings) {
            String[] list = mapping.list(key);
            for (String each : list)
                mapping.using(key, () -> adder.apply(COMPARISON.matcher(each).replaceFirst("$1 $2 ")));
            if (list.length > 0) return;
        }
    }

    private void addContents(YamlMapping top, YamlMapping override) throws IOException {
        int umask = IntStream.of(
                        override.number("umask").orElse(0), top.number("umask").orElse(0))
                .filter(bits -> bits != 0)
                .findFirst()
                .orElse(DEFAULT_UMASK);
        NfpmContents contents = new NfpmContents(builder, base, umask, !top.flag("disable_globbing"));
        top.ignore("contents");
        for (YamlMapping entry : (override.hasItems("contents") ? override : top).children("contents"))
            entry.using("", () -> contents.add(entry));
    }

    /** Adds each scriptlet from the first mapping that defines it. */
    private void addScripts(List<YamlMapping> mappings, Map<String, Phase> phases) throws IOException {
        for (Map.Entry<String, Phase> phase : phases.entrySet()) {
            List<String> files = mappings.stream()
                    .map(scripts -> scripts.text(phase.getKey()))
                    .filter(file -> !file.isEmpty())
                    .toList();
            if (!files.isEmpty())
                builder.script(
                        phase.getValue(),
                        TextFiles.decode(TextFiles.readAtMost(base.resolve(files.get(0)), MAX_SCRIPT)));
        }
    }

    /** Adds the entries of a changelog file in the YAML format of the chglog tool. */
    private void addChangelog(Path file) throws IOException {
        for (YamlMapping entry : YamlMapping.read(file, Map.of()).children("")) {
            String notes = entry.children("changes").stream()
                    .flatMap(change -> ("- " + change.text("note")).lines())
                    .filter(line -> !line.isBlank())
                    .collect(Collectors.joining("\n"));
            Instant date = entry.time("date").orElseThrow(() -> entry.error("date", "is needed"));
            entry.using(
                    "", () -> builder.changelog(date, entry.text("packager") + " - " + entry.text("semver"), notes));
        }
    }
}
