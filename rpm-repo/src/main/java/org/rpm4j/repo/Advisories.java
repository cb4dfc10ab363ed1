package org.rpm4j.repo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.internal.model.Document;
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
 * <p>Fixes are matched by architecture. To scan a container image, load its distribution's repositories with the
 * image's own {@link DnfConfig#releasever release} and {@link #archOf architecture}, which may differ from this
 * machine's.
 *
 * @since 1.1
 */
public final class Advisories {
    /** The tags that {@link #applyingTo} needs. */
    public static final TagSelector TAGS = TagSelector.of(Tag.MODULARITY_LABEL);

    private static final String NO_ADVISORIES = "there are no advisories here, so nothing can be said of any package";

    private final List<Advisory> all;
    private final List<String> withoutAdvisories;

    private Advisories(List<Advisory> all, List<String> withoutAdvisories) {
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
            Limits limits = repository.data.packages().stream()
                    .findFirst()
                    .map(pkg -> pkg.origin().http().limits())
                    .orElse(Limits.defaults());
            for (Document document : repository.data.documents(Document.ADVISORIES))
                Updateinfo.read(document, limits).forEach(update -> all.add(new Advisory(update)));
            if (all.size() == before) withoutAdvisories.add(repository.name());
        }
        if (all.isEmpty()) throw new IOException(String.join(", ", withoutAdvisories) + ": " + NO_ADVISORIES);
        return new Advisories(all, withoutAdvisories);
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
        return new Advisories(updates.stream().map(Advisory::new).toList(), List.of());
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
     * Returns the fixes that apply to the given packages, sorted by package and advisory id. As in dnf, a fix applies
     * if it is newer than the newest given package of the same name and architecture. A modular package matches only
     * the fixes of its own stream.
     *
     * <p>This method does not check that the advisories belong to the packages' distribution. Bug fixes and
     * enhancements are included; filter them by {@link Advisory#type()}.
     *
     * @param packages the installed packages, read with at least {@link #TAGS}
     */
    public List<Match> applyingTo(Collection<? extends RpmMetadata> packages) {
        Map<String, RpmMetadata> newest = new HashMap<>();
        for (RpmMetadata rpm : packages)
            newest.merge(rpm.name() + "." + rpm.arch(), rpm, (a, b) -> b.evr().isNewerThan(a.evr()) ? b : a);
        Set<Match> matches = new TreeSet<>(Comparator.comparing(Match::installed)
                .thenComparing(match -> match.advisory().id())
                .thenComparing(Match::fixed));
        for (Advisory advisory : all) {
            for (Updateinfo.Fix fix : advisory.data.fixes) {
                RpmMetadata rpm =
                        newest.get(fix.nevra().name() + "." + fix.nevra().arch());
                if (rpm != null && fix.nevra().evr().isNewerThan(rpm.evr()) && isSameStream(fix, rpm))
                    matches.add(new Match(advisory, rpm.nevra(), fix.nevra()));
            }
        }
        return List.copyOf(matches);
    }

    /**
     * Returns whether a fix and a package belong to the same module stream. Some publishers mark a modular package only
     * in its release string; the major version is then compared instead of the stream.
     */
    private static boolean isSameStream(Updateinfo.Fix fix, RpmMetadata rpm) {
        String stream = rpm.header().get(Tag.MODULARITY_LABEL).orElse("").replaceFirst("^([^:]*:[^:]*).*", "$1");
        if (!stream.isEmpty() && !fix.stream().isEmpty()) return stream.equals(fix.stream());
        boolean modular = !stream.isEmpty() || isModular(rpm.evr());
        if (modular != (!fix.stream().isEmpty() || isModular(fix.nevra().evr()))) return false;
        return !modular || major(rpm.evr()).equals(major(fix.nevra().evr()));
    }

    private static boolean isModular(Evr evr) {
        return evr.release().orElse("").matches(".*\\.module[+_].*");
    }

    private static String major(Evr evr) {
        return evr.version().replaceFirst("\\..*", "");
    }

    /** An advisory that applies to one package. Immutable. */
    public static final class Match {
        private final Advisory advisory;
        private final Nevra installed;
        private final Nevra fixed;

        private Match(Advisory advisory, Nevra installed, Nevra fixed) {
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
