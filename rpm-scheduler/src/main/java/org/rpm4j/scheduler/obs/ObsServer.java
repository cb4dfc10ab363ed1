package org.rpm4j.scheduler.obs;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.UnknownPackageException;

/** The API of an Open Build Service. Immutable; it holds no connection open. */
public final class ObsServer {
    private final Api api;
    private final String user;

    private ObsServer(String address, String user, String password) {
        URI root = Urls.parse(address);
        if (!Urls.isHttp(root))
            throw new IllegalArgumentException("not an http or https address: " + Urls.redacted(root));
        this.api = new Api(Urls.parse(Urls.withUser(address, password.isEmpty() ? "" : user, password)));
        this.user = user;
    }

    /** Returns a server that is asked with a login. An empty password is none. */
    public static ObsServer of(URI api, String user, String password) {

        return new ObsServer(api.toString(), user, password);
    }

    /**
     * Returns the default server of osc's configuration, with its login. {@code OSC_APIURL}, {@code OSC_USERNAME},
     * {@code OSC_PASSWORD} and {@code OSC_CONFIG} overrule that.
     */
    public static ObsServer fromOsc() throws IOException {
        return fromOsc("");
    }

    /** Does the same for the server with an address or an alias. */
    public static ObsServer fromOsc(String server) throws IOException {
        OscLogin login = new OscLogin(server, System.getenv());
        return new ObsServer(login.address, login.user, login.password);
    }

    /** Returns the present state of a project's builds. */
    public ObsResults results(String project) throws IOException {
        URI address = api.address("?multibuild=1&locallink=1", "build", project, "_result");
        ObsResults results = new ObsResults(api.get(address, "resultlist"));
        if (results.targets.isEmpty())
            throw new IOException(Urls.redacted(address) + ": the project has no repository to build for");
        return results;
    }

    /**
     * Asks at intervals until the project is stable or the time is up, tells of each state that is new, and returns the
     * last results. Running out of time is no error; {@link ObsResults#isStable()} tells.
     */
    public ObsResults monitor(
            String project, Duration interval, Duration timeout, Consumer<? super ObsResults.Status> changes)
            throws IOException, InterruptedException {
        if (interval.isNegative() || interval.isZero())
            throw new IllegalArgumentException("an interval must be positive");
        if (timeout.isNegative()) throw new IllegalArgumentException("a time-out cannot be negative");
        long start = System.nanoTime();
        Set<ObsResults.Status> before = Set.of();
        while (true) {
            ObsResults results = results(project);
            for (ObsResults.Status status : results.statuses()) {
                if (!before.contains(status)) changes.accept(status);
            }
            Duration left = timeout.minusNanos(System.nanoTime() - start);
            if (results.isStable() || left.isNegative() || left.isZero()) return results;
            before = Set.copyOf(results.statuses());
            TimeUnit.NANOSECONDS.sleep(TimeUnit.NANOSECONDS.convert(left.compareTo(interval) < 0 ? left : interval));
        }
    }

    /** Returns the dependencies of a project's builds in one repository, as a repository with the project's name. */
    public Repository dependencies(String project, String repository, String arch) throws IOException {
        return Repository.loader()
                .name(project)
                .open(api.address("", "build", project, repository, arch, "_builddepinfo"));
    }

    /**
     * Plans to branch a package and its dependents in the project and in some others, into
     * {@code home:USER:branches:PROJECT}.
     */
    public ObsBranch planBranch(String project, String name, List<String> otherProjects) throws IOException {
        if (user.isEmpty())
            throw new IllegalArgumentException(
                    "branching needs a login, in osc's configuration or in OSC_USERNAME and OSC_PASSWORD");
        return planBranch(project, name, otherProjects, "home:" + user + ":branches");
    }

    /**
     * Plans to branch into {@code PREFIX:PROJECT}. A package depends on another if it does in any repository.
     *
     * @throws UnknownPackageException if the project has no such package
     */
    public ObsBranch planBranch(String project, String name, List<String> otherProjects, String prefix)
            throws IOException {
        if (!prefix.matches("[^:/\\s]+(:[^:/\\s]+)*"))
            throw new IllegalArgumentException("the prefix " + Syntax.quote(prefix) + " is not the name of a project");
        Map<String, List<Repository>> byArch = new TreeMap<>();
        for (String each : Stream.concat(Stream.of(project), otherProjects.stream())
                .distinct()
                .toList()) {
            ObsResults results = results(each);
            if (results.hidesItsPackages())
                throw new IOException(
                        "cannot tell what depends on what in " + each + ": it is broken, or not yet scheduled");
            for (List<String> target : results.targets) {
                // A repository in which nothing is built has no dependencies to tell.
                if (results.statuses().stream()
                        .anyMatch(status -> status.repository().equals(target.get(0))
                                && status.arch().equals(target.get(1))
                                && !status.code().matches("disabled|excluded")
                                && !status.name().isEmpty()))
                    byArch.computeIfAbsent(target.get(1), arch -> new ArrayList<>())
                            .add(dependencies(each, target.get(0), target.get(1)));
            }
        }
        Map<String, Set<String>> packages = new TreeMap<>();
        for (List<Repository> repositories : byArch.values()) {
            Resolver resolver = Resolver.of(repositories);
            List<RpmPackage> start = resolver.packages().stream()
                    .filter(member -> member.isSource()
                            && member.repository().orElseThrow().equals(project)
                            && withoutFlavour(member).equals(name))
                    .toList();
            resolver.dependents(start).packages().stream()
                    .filter(RpmPackage::isSource)
                    .forEach(source -> packages.computeIfAbsent(
                                    source.repository().orElseThrow(), key -> new TreeSet<>())
                            .add(withoutFlavour(source)));
        }
        if (packages.isEmpty())
            throw new UnknownPackageException(project + " builds no package named " + Syntax.quote(name));
        return new ObsBranch(api, prefix, packages);
    }

    private static String withoutFlavour(RpmPackage source) {
        return source.name().replaceFirst("^([^_][^:]*):.*", "$1");
    }
}
