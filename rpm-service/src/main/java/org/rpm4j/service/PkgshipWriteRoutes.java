package org.rpm4j.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.frontend.PkgshipConfig;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.Catalog;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.UnknownPackageException;

/**
 * The pkgship routes that modify the catalog. Failures are logged in full, and the client receives only an error code.
 */
record PkgshipWriteRoutes(LiveCatalog live, ServiceSettings settings) {
    Reply annotate(RequestParameters body) throws IOException, RequestException {
        String source = body.required("sourceName");
        String repository = body.required("dbName");
        Optional<String> maintainer = body.optional("maintainer");
        Optional<String> level = body.optional("maintainlevel");
        if (level.isPresent()) body.choice("maintainlevel", "1", "2", "3", "4");
        if (maintainer.isEmpty() && level.isEmpty())
            throw new RequestException(PkgshipCode.BAD_PARAMETER, "maintainer or maintainlevel is needed");
        live.current().known(repository);
        return change(PkgshipCode.NOT_WRITTEN, editor -> {
            if (maintainer.isPresent()) editor.setMaintainer(repository, source, maintainer.get());
            if (level.isPresent()) editor.setMaintenanceLevel(repository, source, Integer.parseInt(level.get()));
        });
    }

    Reply remove(RequestParameters query) throws IOException, RequestException {
        String repository = live.current().known(query.required("dbName"));
        return change(PkgshipCode.NOT_REMOVED, editor -> editor.remove(repository));
    }

    /** Imports a new repository or updates an existing one. Its sources must be inside the configuration directory. */
    Reply store(RequestParameters body, boolean isNew) throws IOException, RequestException {
        String name = body.only("dbName", "dbPath", "repofiles", "priority", "dbStatus")
                .required("dbName");
        Optional<String> priority = body.optional("priority");
        Optional<String> status = body.optional("dbStatus");
        if (!priority.orElse("0").matches("100|[0-9]{1,2}"))
            throw new RequestException(PkgshipCode.BAD_PARAMETER, "priority must be from 0 to 100");
        if (status.isPresent()) body.choice("dbStatus", "enable", "disable");
        List<String> sources = Stream.concat(body.optional("dbPath").stream(), body.list("repofiles").stream())
                .toList();
        if (!isNew) live.current().known(name);
        if (isNew
                && live.current().entries.stream()
                        .anyMatch(entry -> entry.name().equals(name)))
            throw new RequestException(
                    PkgshipCode.BAD_PARAMETER, "there is already a database named " + Syntax.quote(name));
        if (sources.isEmpty() && (isNew || (priority.isEmpty() && status.isEmpty())))
            throw new RequestException(
                    PkgshipCode.BAD_PARAMETER, isNew ? "dbPath or repofiles is needed" : "there is nothing to change");
        List<Repository> parts = new ArrayList<>();
        for (String source : sources) {
            try {
                parts.add(settings.loader().load(configuration(source).toString()));
            } catch (IOException e) {
                settings.log().accept(Failures.describe(e));
                throw new RequestException(PkgshipCode.BAD_DATA, "");
            }
        }
        return change(PkgshipCode.NOT_WRITTEN, editor -> {
            if (!parts.isEmpty()) editor.put(name, parts);
            if (priority.isPresent()) editor.setPriority(name, Integer.parseInt(priority.get()));
            if (status.isPresent()) editor.setEnabled(name, status.get().equals("enable"));
        });
    }

    Reply initialise(RequestParameters body) throws IOException, RequestException {
        Path file = configuration(body.only("configfile").optional("configfile").orElse("conf.yaml"));
        if (!Files.isRegularFile(file)) throw new RequestException(PkgshipCode.NO_CONFIG, "");
        PkgshipConfig config;
        try {
            config = PkgshipConfig.read(file);
        } catch (RpmFormatException e) {
            settings.log().accept(Failures.describe(e));
            throw e.line().isPresent()
                    ? new RequestException(
                            PkgshipCode.BAD_CONFIG, "see line " + e.line().getAsLong())
                    : new RequestException(
                            e instanceof PkgshipConfig.Empty ? PkgshipCode.EMPTY_CONFIG : PkgshipCode.BAD_CONFIG, "");
        }
        try {
            config.importInto(live.catalog, settings.loader(), true);
        } catch (IOException | IllegalArgumentException e) {
            settings.log()
                    .accept(
                            e instanceof IOException failure
                                    ? Failures.describe(failure)
                                    : String.valueOf(e.getMessage()));
            throw new RequestException(PkgshipCode.BAD_DATA, "");
        }
        return done();
    }

    /**
     * Resolves a name inside the configuration directory. A file outside it gets the same response as a missing one, so
     * that clients cannot probe for files.
     */
    private Path configuration(String name) throws RequestException {
        Path directory = settings.configDirectory()
                .orElseThrow(() -> new RequestException(
                        403, PkgshipCode.NO_CONFIG, "importing is off; start the service with --config-dir"));
        try {
            Path file = directory.resolve(name).toRealPath();
            if (file.startsWith(directory.toRealPath())) return file;
        } catch (IOException | InvalidPathException absent) {
            throw new RequestException(PkgshipCode.NO_CONFIG, "");
        }
        throw new RequestException(PkgshipCode.NO_CONFIG, "");
    }

    private Reply change(PkgshipCode failure, Catalog.Change change) throws IOException, RequestException {
        try {
            live.catalog.change(change);
        } catch (IllegalArgumentException e) {
            throw new RequestException(
                    e instanceof UnknownPackageException ? PkgshipCode.UNKNOWN_PACKAGE : PkgshipCode.UNKNOWN_REPOSITORY,
                    "");
        } catch (IOException e) {
            settings.log().accept(Failures.describe(e));
            throw new RequestException(failure, "");
        }
        return done();
    }

    private Reply done() throws IOException {
        live.refresh();
        return Reply.success(Optional.empty());
    }
}
