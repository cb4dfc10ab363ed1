package org.rpm4j.repo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.internal.dnf.ConfigFiles;
import org.rpm4j.repo.internal.dnf.SystemFiles;
import org.rpm4j.repo.internal.model.ModuleState;
import org.rpm4j.repo.internal.model.SolverOptions;
import org.rpm4j.repo.internal.solver.Architectures;
import org.rpm4j.repo.internal.solver.SystemFacts;

/**
 * The system that packages are meant for: its architecture, release version, installed packages, imported keys, module
 * streams and protected packages. It is immutable and thread-safe, and holds no open file.
 *
 * <p>{@code InstalledSystem.asTarget()} in rpm-installed reads one from a root directory or an image. For a system that
 * does not exist yet, use the builder:
 *
 * <pre>{@code
 * TargetSystem target = TargetSystem.builder().arch("aarch64").releasever("9").build();
 * List<Repository> repositories = DnfConfig.read(Path.of("rocky.repo")).target(target).load();
 * Resolution result = Resolver.builder(repositories).target(target).build().install("nodejs");
 * }</pre>
 *
 * @since 1.2
 */
public final class TargetSystem {
    /** The tags that {@link Builder#installed} needs. */
    public static final TagSelector TAGS = RpmPackage.TAGS;

    private final Builder settings;
    final SystemFiles files;
    final Repository installed;
    final ModuleState modules;

    /** The values of {@code releasever} and its parts. */
    final Map<String, String> release;

    private TargetSystem(Builder builder) {
        settings = builder;
        files = builder.files;
        installed = builder.installed;
        String provided =
                files.main().text("module_platform_id").isEmpty() ? ReleasePackage.platform(installed.packages()) : "";
        modules = files.modules()
                .withPlatform(provided)
                .overriddenBy(new ModuleState("", builder.streams, List.of(), List.of()));
        String given =
                builder.releasever.isEmpty() ? files.variables().getOrDefault("releasever", "") : builder.releasever;
        Map<String, String> detected =
                given.isEmpty() ? ReleasePackage.variables(installed.packages()) : Map.of("releasever", given);
        release = detected.isEmpty() && !files.releasever().isEmpty()
                ? Map.of("releasever", files.releasever())
                : detected;
    }

    /** Returns a builder for a system with nothing installed. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns a builder that starts with the values of this system. */
    public Builder toBuilder() {
        return settings.copy();
    }

    /**
     * Returns the architecture: the one that was set, or else that of the installed packages. It is empty if all are
     * noarch.
     */
    public Optional<String> arch() {
        return settings.arch.isEmpty() ? Architectures.ofSystem(installed.data.packages()) : Optional.of(settings.arch);
    }

    /**
     * Returns {@code $releasever}. Unless it was set here or in dnf's variables, it comes from the installed release
     * package, as in dnf, or else from os-release.
     */
    public Optional<String> releasever() {
        return Optional.ofNullable(release.get("releasever"));
    }

    /** Returns the installed packages. */
    public List<RpmPackage> installed() {
        return installed.packages();
    }

    /** Returns the imported OpenPGP keys, each in ASCII armour. */
    public List<String> importedKeys() {
        return List.copyOf(settings.keys);
    }

    /** Returns the enabled stream of each module that has one, sorted by module. Default streams are not listed. */
    public Map<String, String> enabledStreams() {
        Map<String, String> enabled = new TreeMap<>(modules.streams());
        enabled.values().removeIf(String::isEmpty);
        return Collections.unmodifiableMap(enabled);
    }

    /** Returns the sorted names of the packages that must not be removed. */
    public Set<String> protectedPackages() {
        Set<String> names = new TreeSet<>(files.protectedPackages());
        names.addAll(settings.protectedNames);
        return Collections.unmodifiableSet(names);
    }

    /**
     * Returns the facts for a plan. If the repositories' configuration lists protected packages, those replace the
     * system's.
     */
    SystemFacts facts(SolverOptions options) {
        String listed = options.values().getOrDefault("protected_packages", "glob:");
        Set<String> names = new HashSet<>(listed.contains("glob:") ? protectedPackages() : settings.protectedNames);
        names.addAll(options.protectedPackages());
        Optional<Set<String>> dependencies =
                Optional.ofNullable(settings.dependencies).map(HashSet::new);
        for (RpmPackage pkg : installed()) {
            String name = pkg.nevra().name();
            String withArch = name + "." + pkg.nevra().arch();
            if (names.contains(withArch)) names.add(name);
            dependencies.filter(set -> set.contains(name)).ifPresent(set -> set.add(withArch));
        }
        return new SystemFacts(names, settings.runningKernel, dependencies);
    }

    @Override
    public String toString() {
        return arch().orElse("noarch")
                + releasever().map(version -> ", release " + version).orElse("") + ", "
                + installed().size() + " packages";
    }

    /** Describes a {@link TargetSystem}. The setters modify this builder and return it. It is not thread-safe. */
    public static final class Builder {
        private String arch = "";
        private String releasever = "";
        private String runningKernel = "";
        private @Nullable Set<String> dependencies;
        private SystemFiles files = SystemFiles.NONE;
        private Repository installed = Repository.of("installed", List.of());
        private final List<String> keys = new ArrayList<>();
        private final Map<String, String> streams = new TreeMap<>();
        private final Set<String> protectedNames = new TreeSet<>();

        private Builder() {}

        private Builder copy() {
            Builder copy = new Builder();
            copy.arch = arch;
            copy.releasever = releasever;
            copy.files = files;
            copy.runningKernel = runningKernel;
            copy.dependencies = dependencies;
            copy.installed = installed;
            copy.keys.addAll(keys);
            copy.streams.putAll(streams);
            copy.protectedNames.addAll(protectedNames);
            return copy;
        }

        /** Sets the architecture, such as {@code x86_64}. */
        public Builder arch(String arch) {
            this.arch = requireText(arch, "the architecture");
            return this;
        }

        /** Sets {@code $releasever}. */
        public Builder releasever(String version) {
            releasever = requireText(version, "releasever");
            return this;
        }

        /**
         * Sets the installed packages.
         *
         * @throws IllegalStateException if they were read with fewer tags than {@link #TAGS}
         */
        public Builder installed(Collection<? extends RpmMetadata> packages) {
            installed = Repository.of("installed", packages);
            return this;
        }

        /**
         * Takes the packages of a repository as installed, for a system that is known only by its metadata. The same
         * {@link Repository} object cannot also be one of a resolver's repositories.
         */
        public Builder installed(Repository packages) {
            installed = requireNonNull(packages);
            return this;
        }

        /**
         * Says which packages were installed only as dependencies, as dnf's history does. Without this, a removal
         * leaves unused dependencies installed, and warns of that.
         *
         * @param packages each as {@code NAME} or {@code NAME.ARCH}
         */
        public Builder installedAsDependencies(Collection<String> packages) {
            dependencies = Set.copyOf(packages);
            return this;
        }

        /** Sets the output of {@code uname -r} on a running system. A transaction never removes that kernel. */
        public Builder runningKernel(String release) {
            runningKernel = requireText(release, "the kernel release");
            return this;
        }

        /**
         * Adds an ASCII-armoured key. As after {@code rpm --import}, it is trusted for the packages of every
         * repository.
         */
        public Builder importKey(String armouredKey) {
            keys.add(requireText(armouredKey, "the key"));
            return this;
        }

        /**
         * Enables a module stream, in place of any other stream of that module. As on a real system, the repositories
         * need not have that stream.
         */
        public Builder enableStream(String module, String stream) {
            streams.put(requireText(module, "the module"), requireText(stream, "the stream"));
            return this;
        }

        /** Disables a module, so that none of its streams is active. */
        public Builder disableModule(String module) {
            streams.put(requireText(module, "the module"), "");
            return this;
        }

        /** Adds the name of a package that must not be removed. */
        public Builder protect(String name) {
            protectedNames.add(requireText(name, "the name"));
            return this;
        }

        /**
         * Reads dnf's configuration now: dnf.conf, the repositories, variables, module streams and protected packages,
         * and os-release. The values of the other setters take precedence, in whatever order they are called.
         *
         * @throws RpmFormatException if dnf.conf or another file that dnf would not skip is malformed
         */
        public Builder configuration(SystemReader system) throws IOException {
            files = SystemFiles.of(new ConfigFiles() {
                @Override
                public List<String> list(String directory) throws IOException {
                    return system.list(directory);
                }

                @Override
                public Optional<byte[]> read(String path) throws IOException {
                    return system.read(path);
                }

                @Override
                public Optional<Path> root() {
                    return system.root();
                }
            });
            return this;
        }

        private static String requireText(String value, String what) {
            if (value.isBlank()) throw new IllegalArgumentException(what + " is empty");
            return value;
        }

        /** Builds the system. Later changes to this builder do not affect it. */
        public TargetSystem build() {
            return new TargetSystem(copy());
        }
    }
}
