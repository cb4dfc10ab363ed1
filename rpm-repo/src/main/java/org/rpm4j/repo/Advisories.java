package org.rpm4j.repo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.modules.ModuleSet;
import org.rpm4j.repo.internal.rpmmd.Updateinfo;
import org.rpm4j.version.Evr;
import org.rpm4j.version.Nevra;

/**
 * The update advisories (updateinfo) of some repositories, for finding the fixes that apply to a set of packages.
 * Immutable.
 *
 * <pre>{@code
 * List<Repository> repositories = DnfConfig.ofSystem(Path.of("/")).load();
 * try (RpmFile rpm = RpmFile.open(Path.of("hello.rpm"))) {
 *     Advisories.of(repositories).applyingTo(List.of(rpm)).forEach(System.out::println);
 * }
 * }</pre>
 *
 * <p>Fixes are matched by architecture. To scan a container image, give its {@link TargetSystem} to the
 * {@link DnfConfig} and to {@link #withTarget}, because its release, architecture and module streams may differ from
 * this machine's.
 *
 * @since 1.1
 */
public final class Advisories {
    /** The tags that {@link #applyingTo} needs. */
    public static final TagSelector TAGS = TagSelector.of(Tag.MODULARITY_LABEL);

    private static final String NO_ADVISORIES = "there are no advisories here, so nothing can be said of any package";

    private final List<Advisory> all;
    private final List<String> withoutAdvisories;

    private final List<Repository> repositories;
    private final TargetSystem system;

    private Advisories(
            List<Advisory> all, List<String> withoutAdvisories, List<Repository> repositories, TargetSystem system) {
        this.repositories = List.copyOf(repositories);
        this.system = system;
        this.all = List.copyOf(all);
        this.withoutAdvisories = List.copyOf(withoutAdvisories);
    }

    /**
     * Reads the updateinfo of the given repositories, downloading it if necessary.
     *
     * @throws IOException if it cannot be read, or if no repository has any advisory, since an empty result would then
     *     wrongly suggest that the packages are up to date
     * @throws IllegalArgumentException if the list is empty
     */
    public static Advisories of(List<Repository> repositories) throws IOException {
        if (repositories.isEmpty())
            throw new IllegalArgumentException("there is no repository to read advisories from");
        List<Advisory> all = new ArrayList<>();
        List<String> withoutAdvisories = new ArrayList<>();
        for (Repository repository : repositories) {
            int before = all.size();
            Limits limits = limitsOf(repository);
            for (Document document : repository.data.documents(Document.ADVISORIES))
                Updateinfo.read(document, limits).forEach(update -> all.add(new Advisory(update)));
            if (all.size() == before) withoutAdvisories.add(repository.name());
        }
        if (all.isEmpty()) throw new IOException(String.join(", ", withoutAdvisories) + ": " + NO_ADVISORIES);
        return new Advisories(
                all, withoutAdvisories, repositories, TargetSystem.builder().build());
    }

    /**
     * Reads an updateinfo.xml, plain or compressed.
     *
     * @throws RpmFormatException if it is malformed or has no advisory
     */
    public static Advisories read(Path file) throws IOException {
        Document document = new Document(Document.ADVISORIES, file.toString(), () -> Files.newInputStream(file));
        List<Updateinfo> updates = Updateinfo.read(document, Limits.defaults());
        if (updates.isEmpty()) throw new RpmFormatException(file.toString(), NO_ADVISORIES);
        return new Advisories(
                updates.stream().map(Advisory::new).toList(),
                List.of(),
                List.of(),
                TargetSystem.builder().build());
    }

    /**
     * Returns the most common architecture of the given packages, for {@link DnfConfig#arch}. The values noarch, src
     * and nosrc are ignored, so the result is empty if there is no other.
     */
    public static Optional<String> archOf(Collection<? extends RpmMetadata> packages) {
        Map<String, Integer> counts = new TreeMap<>();
        packages.forEach(rpm -> counts.merge(rpm.arch(), 1, Integer::sum));
        // The value is substituted into URLs, so only word characters are allowed.
        counts.keySet().removeIf(name -> name.matches("noarch|src|nosrc") || !name.matches("\\w+"));
        return counts.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
    }

    /** Returns every advisory, in the order of the metadata. */
    public List<Advisory> all() {
        return all;
    }

    /**
     * Returns the names of the repositories that publish no advisories. For their packages, having no match does not
     * mean that no fix exists.
     */
    public List<String> repositoriesWithout() {
        return withoutAdvisories;
    }

    /**
     * Returns a copy that takes the enabled module streams and the running kernel from a system.
     *
     * @since 1.2
     */
    public Advisories withTarget(TargetSystem target) {
        return new Advisories(all, withoutAdvisories, repositories, requireNonNull(target));
    }

    /**
     * Returns the fixes that apply to the given packages, sorted by package and advisory id. A fix applies if it is
     * newer than the newest given package of its name, for the same architecture or where either is noarch. A modular
     * fix applies only if its stream and context are in use, according to the {@linkplain #withTarget target}, the
     * packages themselves and the repositories' module metadata.
     *
     * <p>An advisory that several repositories have is listed once, unless the copies differ in type, severity or CVEs.
     *
     * <p>This method does not check that the advisories belong to the packages' distribution. Bug fixes and
     * enhancements are included; filter them by {@link Advisory#type()}.
     *
     * @param packages the installed packages, read with at least {@link #TAGS}
     * @see #warningsFor
     */
    public List<Match> applyingTo(Collection<? extends RpmMetadata> packages) {
        Map<Nevra, RpmMetadata> byNevra = new HashMap<>();
        packages.forEach(rpm -> byNevra.putIfAbsent(rpm.nevra(), rpm));
        Set<Match> matches = new TreeSet<>(Comparator.comparing(Match::installed)
                .thenComparing(match -> match.advisory().id())
                .thenComparing(match -> match.fixed().evr())
                // Two revisions of an advisory both stay if a filter could tell them apart.
                .thenComparing(match -> List.of(
                                match.advisory().type(),
                                match.advisory().severity(),
                                match.advisory().cves())
                        .toString()));
        AdvisoryMatcher matcher = matcher(labelsOf(packages));
        for (Advisory advisory : all)
            matcher.match(
                    advisory,
                    (installed, fix) -> matches.add(new Match(advisory, requireNonNull(byNevra.get(installed)), fix)));
        return List.copyOf(matches);
    }

    /**
     * Returns a warning for each package whose advisories cannot be decided, because its module stream or theirs is not
     * known.
     *
     * @since 1.2
     */
    public List<String> warningsFor(Collection<? extends RpmMetadata> packages) {
        AdvisoryMatcher matcher = matcher(labelsOf(packages));
        all.forEach(advisory -> matcher.match(advisory, (installed, fix) -> {}));
        return List.copyOf(matcher.warnings);
    }

    private static Map<Nevra, String> labelsOf(Collection<? extends RpmMetadata> packages) {
        Map<Nevra, String> labels = new LinkedHashMap<>();
        packages.forEach(rpm ->
                labels.put(rpm.nevra(), rpm.header().get(Tag.MODULARITY_LABEL).orElse("")));
        return labels;
    }

    private AdvisoryMatcher matcher(Map<Nevra, String> labels) {
        try {
            return new AdvisoryMatcher(
                    labels,
                    new ModuleSet(
                            repositories.stream()
                                    .map(repository -> repository.data)
                                    .toList(),
                            system.modules,
                            Map.of(),
                            repositories.isEmpty() ? Limits.defaults() : limitsOf(repositories.get(0))),
                    system,
                    repositories);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Limits limitsOf(Repository repository) {
        return repository.data.packages().stream()
                .findFirst()
                .map(pkg -> pkg.origin().http().limits())
                .orElse(Limits.defaults());
    }

    /** Returns the test for available packages that contain a security fix which the target lacks. */
    Predicate<PackageData> securityFixes() {
        Map<Nevra, String> labels = new LinkedHashMap<>();
        system.installed().forEach(pkg -> labels.put(pkg.nevra(), ""));
        AdvisoryMatcher matcher = matcher(labels);
        Map<String, Evr> oldest = new HashMap<>();
        Consumer<Nevra> add = fix ->
                oldest.merge(fix.name() + "." + fix.arch(), fix.evr(), BinaryOperator.minBy(Comparator.naturalOrder()));
        for (Advisory advisory : all) {
            if (!advisory.data.type.equals("security")) continue;
            matcher.match(advisory, (installed, fix) -> add.accept(fix));
            // A package that is not installed may obsolete one that is.
            advisory.packages().stream()
                    .filter(fix -> !matcher.isInstalled(fix.name()))
                    .forEach(add);
        }
        return pkg -> Optional.ofNullable(oldest.get(pkg.name() + "." + pkg.arch()))
                .filter(fix -> !fix.isNewerThan(pkg.evr()))
                .isPresent();
    }

    /** An advisory that applies to one package. Immutable. */
    public static final class Match {
        private final Advisory advisory;
        private final RpmMetadata installed;
        private final Nevra fixed;

        private Match(Advisory advisory, RpmMetadata installed, Nevra fixed) {
            this.advisory = advisory;
            this.installed = installed;
            this.fixed = fixed;
        }

        /** Returns the advisory. */
        public Advisory advisory() {
            return advisory;
        }

        /** Returns the installed package that needs the fix. */
        public Nevra installed() {
            return installed.nevra();
        }

        /**
         * Returns the object that was passed to {@link Advisories#applyingTo} for the package that needs the fix.
         *
         * @since 1.2
         */
        public RpmMetadata installedPackage() {
            return installed;
        }

        /** Returns the package version that contains the fix. */
        public Nevra fixed() {
            return fixed;
        }

        @Override
        public String toString() {
            return advisory + " " + advisory.type().orElse("-") + " "
                    + advisory.severity().orElse("-") + " " + installed + " -> " + fixed;
        }
    }
}
