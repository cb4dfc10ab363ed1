package org.rpm4j.scheduler.obs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.UnknownPackageException;

/**
 * A client for the API of an Open Build Service (OBS) server. It reads build results and build dependencies, and
 * branches a package with its reverse dependencies.
 *
 * <pre>{@code
 * ObsServer server = ObsServer.fromOsc();
 * ObsResults results = server.monitor(
 *         "home:alice", Duration.ofSeconds(30), Duration.ofHours(2), System.out::println);
 * if (!results.isSuccessful()) System.out.println(results.summary());
 * }</pre>
 *
 * <p>A client is immutable, and does not need to be closed.
 *
 * @since 1.1
 */
public final class ObsServer {
    /** The least time that a poll gets, however close the monitor's timeout is. */
    private static final Duration MIN_POLL = Duration.ofSeconds(1);

    private static final Duration MIN_FIRST_POLL = Duration.ofSeconds(10);

    private final Api api;
    private final String user;

    private ObsServer(String address, String user, String password, String loginAdvice) {
        URI root = Urls.parse(address);
        if (!Urls.isHttp(root)) throw new IllegalArgumentException("not an http or https URL: " + Urls.redacted(root));
        this.api = new Api(Urls.parse(Urls.withUser(address, password.isEmpty() ? "" : user, password)), loginAdvice);
        this.user = user;
    }

    /**
     * Returns a client that logs in with the given credentials. With an empty password, requests are anonymous.
     *
     * @throws IllegalArgumentException if the URL is not http or https
     */
    public static ObsServer of(URI api, String user, String password) {

        return new ObsServer(api.toString(), user, password, OscLogin.USUAL_ADVICE);
    }

    /**
     * Returns a client for the default server in osc's configuration, with the credentials stored there. The
     * environment variables {@code OSC_APIURL}, {@code OSC_USERNAME} and {@code OSC_PASSWORD} override the
     * configuration, and {@code OSC_CONFIG} sets its path.
     */
    public static ObsServer fromOsc() throws IOException {
        return fromOsc("");
    }

    /**
     * Returns a client for the given server, with its credentials from osc's configuration. The environment variables
     * {@code OSC_USERNAME} and {@code OSC_PASSWORD} override the configuration, and {@code OSC_CONFIG} sets its path.
     *
     * @param server an API URL, an alias in osc's configuration, or "" for the default server
     */
    public static ObsServer fromOsc(String server) throws IOException {
        OscLogin login = new OscLogin(server, System.getenv());
        return new ObsServer(login.address, login.user, login.password, login.advice);
    }

    /**
     * Returns the current build results of a project.
     *
     * @throws IOException if the request fails, or the project has no repositories
     */
    public ObsResults results(String project) throws IOException {
        return results(api, project);
    }

    private static ObsResults results(Api api, String project) throws IOException {
        URI url = api.address("?multibuild=1&locallink=1", "build", project, "_result");
        ObsResults results = new ObsResults(api.get(url, "resultlist"));
        if (results.targets.isEmpty())
            throw new IOException(Urls.redacted(url) + ": the project has no repository to build for");
        return results;
    }

    /**
     * Polls a project until it is stable or the timeout expires, continuing through outages of the server.
     *
     * @param changes receives each status that differs from the previous poll
     * @return the last results; after a timeout, they are not {@linkplain ObsResults#isStable() stable}
     * @throws IOException if the server refuses the request, cannot be reached at the first poll, or has given no
     *     results by the timeout
     */
    public ObsResults monitor(
            String project, Duration interval, Duration timeout, Consumer<? super ObsResults.Status> changes)
            throws IOException, InterruptedException {
        return monitor(project, interval, timeout, changes, outage -> {});
    }

    /**
     * Polls a project until it is stable or the timeout expires, and reports outages as well as changes. An outage is a
     * failed connection or HTTP 408, 429 or 5xx.
     *
     * @param changes receives each status that differs from the previous poll
     * @param outages receives the failure of each poll that will be repeated
     * @return the last results; after a timeout, they are not {@linkplain ObsResults#isStable() stable}
     * @throws IOException if the server refuses the request, cannot be reached at the first poll, or has given no
     *     results by the timeout
     * @since 1.2
     */
    public ObsResults monitor(
            String project,
            Duration interval,
            Duration timeout,
            Consumer<? super ObsResults.Status> changes,
            Consumer<? super IOException> outages)
            throws IOException, InterruptedException {
        if (interval.isNegative() || interval.isZero())
            throw new IllegalArgumentException("an interval must be positive");
        if (timeout.isNegative()) throw new IllegalArgumentException("a timeout cannot be negative");
        long start = System.nanoTime();
        ObsResults results = null;
        boolean reached = false;
        while (true) {
            try {
                Set<ObsResults.Status> before = results == null ? Set.of() : Set.copyOf(results.statuses());
                Duration allowed = Collections.max(List.of(
                        timeout.minusNanos(System.nanoTime() - start), results == null ? MIN_FIRST_POLL : MIN_POLL));
                results = results(api.within(allowed), project);
                results.statuses().stream()
                        .filter(status -> !before.contains(status))
                        .forEach(changes);
            } catch (OutageException e) {
                boolean expired = timeout.compareTo(Duration.ofNanos(System.nanoTime() - start)) <= 0;
                if (!(reached || e.answered) || (expired && results == null)) throw e;
                outages.accept(e);
            } catch (RpmFormatException e) {
                // From a server that has answered properly, this is a truncated response or a maintenance page.
                if (results == null) throw e;
                outages.accept(e);
            }
            reached = true;
            Duration left = timeout.minusNanos(System.nanoTime() - start);
            if (results != null && (results.isStable() || left.isNegative() || left.isZero())) return results;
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
     * Returns a plan to branch a package and its reverse dependencies into {@code home:USER:branches:PROJECT}. Nothing
     * changes on the server until {@link ObsBranch#apply} is called.
     *
     * @param otherProjects further projects to search for reverse dependencies
     * @throws IllegalArgumentException if this client has no user name
     * @throws UnknownPackageException if the project has no such package
     */
    public ObsBranch planBranch(String project, String name, List<String> otherProjects) throws IOException {
        if (user.isEmpty())
            throw new IllegalArgumentException(
                    "branching needs a login, in osc's configuration or in OSC_USERNAME and OSC_PASSWORD");
        return planBranch(project, name, otherProjects, "home:" + user + ":branches");
    }

    /**
     * Returns a plan to branch a package and its reverse dependencies into {@code PREFIX:PROJECT}. A dependency counts
     * if it exists in any repository. Nothing changes on the server until {@link ObsBranch#apply} is called.
     *
     * @param otherProjects further projects to search for reverse dependencies
     * @throws UnknownPackageException if the project has no such package
     */
    public ObsBranch planBranch(String project, String name, List<String> otherProjects, String prefix)
            throws IOException {
        if (!prefix.matches("[^:/\\s]+(:[^:/\\s]+)*"))
            throw new IllegalArgumentException("the prefix " + Syntax.quote(prefix) + " is not the name of a project");
        Map<String, List<Repository>> byArch = new TreeMap<>();
        Map<String, LocalLinks> links = new HashMap<>();
        for (String each : Stream.concat(Stream.of(project), otherProjects.stream())
                .distinct()
                .toList()) {
            ObsResults results = results(each);
            links.put(each, LocalLinks.read(api, each));
            if (results.hidesItsPackages())
                throw new IOException(
                        "cannot tell what depends on what in " + each + ": it is broken, or not yet scheduled");
            for (List<String> target : results.targets) {
                // A repository in which nothing is built has no dependencies to read.
                if (results.statuses().stream()
                        .anyMatch(status -> status.repository().equals(target.get(0))
                                && status.arch().equals(target.get(1))
                                && !status.code().matches("disabled|excluded")
                                && !status.name().isEmpty()))
                    byArch.computeIfAbsent(target.get(1), arch -> new ArrayList<>())
                            .add(dependencies(each, target.get(0), target.get(1)));
            }
        }
        Function<RpmPackage, String> mainPackage = source ->
                requireNonNull(links.get(source.repository().orElseThrow())).mainOf(withoutFlavour(source.name()));
        String changed = requireNonNull(links.get(project)).mainOf(withoutFlavour(name));
        Map<String, Set<String>> packages = new TreeMap<>();
        for (List<Repository> repositories : byArch.values()) {
            Resolver resolver = Resolver.of(repositories);
            List<RpmPackage> start = resolver.packages().stream()
                    .filter(member -> member.isSource()
                            && member.repository().orElseThrow().equals(project)
                            && mainPackage.apply(member).equals(changed))
                    .toList();
            resolver.dependents(start).packages().stream()
                    .filter(RpmPackage::isSource)
                    .forEach(source -> packages.computeIfAbsent(
                                    source.repository().orElseThrow(), key -> new TreeSet<>())
                            .add(mainPackage.apply(source)));
        }
        if (packages.isEmpty())
            throw new UnknownPackageException(project + " builds no package named " + Syntax.quote(name));
        return new ObsBranch(api, prefix, packages, links);
    }

    private static String withoutFlavour(String name) {
        return name.replaceFirst("^([^_][^:]*):.*", "$1");
    }
}
