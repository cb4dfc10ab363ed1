package org.rpm4j.service;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.rpm4j.internal.frontend.DependencyQuery;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.repo.Maintenance;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.version.Evr;

/** The read-only pkgship routes. */
record PkgshipReadRoutes(CatalogSnapshot snapshot) {
    Reply repositories() throws IOException {
        return Reply.success(Json.array(
                snapshot.entries,
                entry -> Json.object(
                        "database_name",
                        entry.name(),
                        "priority",
                        entry.priority(),
                        "status",
                        entry.isEnabled() ? "enable" : "disable")));
    }

    Reply packages(RequestParameters query) throws IOException, RequestException {
        return Reply.success(snapshot.repositories(query.optional("dbName")).stream()
                .flatMap(repository -> newestSources(repository).values().stream())
                .map(this::describe)
                .toList());
    }

    Reply onePackage(RequestParameters query) throws IOException, RequestException {
        String name = query.required("sourceName");
        Optional<String> version = query.optional("version");
        List<Object> found = new ArrayList<>();
        for (Repository repository : snapshot.repositories(query.optional("dbName"))) {
            RpmPackage source = repository.packages().stream()
                    .filter(pkg -> pkg.isSource() && pkg.name().equals(name) && hasVersion(pkg, version))
                    .max(Comparator.comparing(RpmPackage::evr))
                    .orElse(null);
            if (source == null) continue;
            Resolver resolver = snapshot.resolver(List.of(repository.name()));
            Map<String, Object> fields = describe(source);
            fields.put("buildDep", direct(resolver, source));
            fields.put(
                    "subpack",
                    resolver.binariesOf(source).stream()
                            .collect(Collectors.toMap(
                                    RpmPackage::name,
                                    binary -> direct(resolver, binary),
                                    (first, later) -> first,
                                    TreeMap::new)));
            found.add(fields);
        }
        if (found.isEmpty()) throw new RequestException(PkgshipCode.UNKNOWN_PACKAGE, name);
        return Reply.success(found);
    }

    Reply installDepend(RequestParameters body) throws IOException, RequestException {
        String name = body.only("binaryName", "db_list", "version").required("binaryName");
        Resolver resolver = snapshot.resolver(body.list("db_list"));
        Optional<String> exact = find(resolver, name, body.optional("version"), false);
        if (exact.isEmpty()) return Reply.success(PkgshipRows.notFound(name));
        return rows(resolver.install(exact.get()));
    }

    Reply buildDepend(RequestParameters body) throws IOException, RequestException {
        String name = body.only("sourceName", "db_list", "version").required("sourceName");
        return rows(resolve(
                DependencyQuery.BUILDDEP,
                body.list("db_list"),
                name,
                body.optional("version"),
                Map.of(DependencyQuery.Flag.SOURCE, true)));
    }

    Reply selfDepend(RequestParameters body) throws IOException, RequestException {
        String name = body.only("packagename", "db_list", "selfbuild", "withsubpack", "packtype", "version")
                .required("packagename");
        Resolution result = resolve(
                DependencyQuery.SELFBUILD,
                body.list("db_list"),
                name,
                body.optional("version"),
                Map.of(
                        DependencyQuery.Flag.SOURCE,
                        body.choice("packtype", "binary", "source").equals("source"),
                        DependencyQuery.Flag.FULL,
                        body.flag("selfbuild"),
                        DependencyQuery.Flag.WITH_SUBPACKAGES,
                        body.flag("withsubpack")));
        Map<String, Object> sources = new TreeMap<>();
        result.graph().nodes().stream()
                .filter(RpmPackage::isSource)
                .forEach(source -> sources.putIfAbsent(
                        source.name(), List.of(source.repository(), source.evr().version())));
        return Reply.success(
                Json.object("binary_dicts", PkgshipRows.of(result, false), "source_dicts", sources), result.problems());
    }

    Reply beDepend(RequestParameters body) throws IOException, RequestException {
        String name =
                body.only("packagename", "dbname", "withsubpack", "version").required("packagename");
        return rows(resolve(
                DependencyQuery.BEDEPEND,
                List.of(body.required("dbname")),
                name,
                body.optional("version"),
                Map.of(
                        DependencyQuery.Flag.SOURCE,
                        true,
                        DependencyQuery.Flag.WITH_SUBPACKAGES,
                        body.flag("withsubpack"))));
    }

    private static Reply rows(Resolution result) throws IOException {
        return Reply.success(PkgshipRows.of(result, true), result.problems());
    }

    private Resolution resolve(
            DependencyQuery dependencyQuery,
            List<String> repositories,
            String name,
            Optional<String> version,
            Map<DependencyQuery.Flag, Boolean> switches)
            throws RequestException {
        Resolver resolver = snapshot.resolver(repositories);
        String exact = find(resolver, name, version, switches.getOrDefault(DependencyQuery.Flag.SOURCE, false))
                .orElseThrow(() -> new RequestException(PkgshipCode.UNKNOWN_PACKAGE, name));
        return dependencyQuery.resolve(resolver, List.of(exact), DependencyQuery.flags(switches));
    }

    /**
     * Returns the resolver request for a package: its name, or its NEVRA if a version is given. Returns empty if there
     * is no such package.
     */
    private static Optional<String> find(Resolver resolver, String name, Optional<String> version, boolean source) {
        return resolver.find(name).stream()
                .filter(pkg -> !Glob.isPattern(name) && pkg.isSource() == source && hasVersion(pkg, version))
                .findFirst()
                .map(pkg -> version.isEmpty() ? name : pkg.toString());
    }

    private static boolean hasVersion(RpmPackage pkg, Optional<String> version) {
        Evr evr = pkg.evr();
        return version.isEmpty()
                || List.of(evr.version(), evr.version() + "-" + evr.release().orElse(""), evr.toString())
                        .contains(version.get());
    }

    private static List<String> direct(Resolver resolver, RpmPackage pkg) {
        return resolver.installPackages(List.of(pkg)).graph().dependencies(pkg).stream()
                .map(RpmPackage::name)
                .distinct()
                .sorted()
                .toList();
    }

    private static Map<String, RpmPackage> newestSources(Repository repository) {
        return repository.packages().stream()
                .filter(RpmPackage::isSource)
                .collect(Collectors.toMap(
                        RpmPackage::name,
                        source -> source,
                        BinaryOperator.maxBy(Comparator.comparing(RpmPackage::evr)),
                        TreeMap::new));
    }

    private Map<String, Object> describe(RpmPackage source) {
        Optional<Maintenance> notes = snapshot.maintenance(source);
        return Json.object(
                "sourceName",
                source.name(),
                "version",
                source.evr().version(),
                "license",
                source.license(),
                "maintainer",
                notes.flatMap(Maintenance::maintainer),
                "maintainlevel",
                notes.map(Maintenance::level)
                        .filter(OptionalInt::isPresent)
                        .map(level -> String.valueOf(level.getAsInt())),
                "sourceURL",
                source.url(),
                "downloadURL",
                Optional.empty(),
                "dbname",
                source.repository());
    }
}
