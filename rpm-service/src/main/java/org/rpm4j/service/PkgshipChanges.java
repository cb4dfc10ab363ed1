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

/** The routes of pkgship that write. A failure is logged in full, and the client gets only its kind. */
record PkgshipChanges(LiveCatalog live, ServiceSettings settings) {
    Reply annotate(Fields body) throws IOException, Refusal {
        String source = body.required("sourceName");
        String repository = body.required("dbName");
        Optional<String> maintainer = body.optional("maintainer");
        Optional<String> level = body.optional("maintainlevel");
        if (level.isPresent()) body.choice("maintainlevel", "1", "2", "3", "4");
        if (maintainer.isEmpty() && level.isEmpty())
            throw new Refusal(Code.BAD_PARAMETER, "maintainer or maintainlevel is needed");
        live.current().known(repository);
        return change(Code.NOT_WRITTEN, editor -> {
            if (maintainer.isPresent()) editor.setMaintainer(repository, source, maintainer.get());
            if (level.isPresent()) editor.setMaintenanceLevel(repository, source, Integer.parseInt(level.get()));
        });
    }

    Reply remove(Fields query) throws IOException, Refusal {
        String repository = live.current().known(query.required("dbName"));
        return change(Code.NOT_REMOVED, editor -> editor.remove(repository));
    }

    /**
     * Imports a new repository, or changes one that is there. Its sources must be below the folder of configurations.
     */
    Reply store(Fields body, boolean isNew) throws IOException, Refusal {
        String name = body.only("dbName", "dbPath", "repofiles", "priority", "dbStatus")
                .required("dbName");
        Optional<String> priority = body.optional("priority");
        Optional<String> status = body.optional("dbStatus");
        if (!priority.orElse("0").matches("100|[0-9]{1,2}"))
            throw new Refusal(Code.BAD_PARAMETER, "priority must be from 0 to 100");
        if (status.isPresent()) body.choice("dbStatus", "enable", "disable");
        List<String> sources = Stream.concat(body.optional("dbPath").stream(), body.list("repofiles").stream())
                .toList();
        if (!isNew) live.current().known(name);
        if (isNew
                && live.current().entries.stream()
                        .anyMatch(entry -> entry.name().equals(name)))
            throw new Refusal(Code.BAD_PARAMETER, "there is already a database named " + Syntax.quote(name));
        if (sources.isEmpty() && (isNew || (priority.isEmpty() && status.isEmpty())))
            throw new Refusal(
                    Code.BAD_PARAMETER, isNew ? "dbPath or repofiles is needed" : "there is nothing to change");
        List<Repository> parts = new ArrayList<>();
        for (String source : sources) {
            try {
                parts.add(settings.loader().load(configuration(source).toString()));
            } catch (IOException e) {
                settings.log().accept(Failures.describe(e));
                throw new Refusal(Code.BAD_DATA, "");
            }
        }
        return change(Code.NOT_WRITTEN, editor -> {
            if (!parts.isEmpty()) editor.put(name, parts);
            if (priority.isPresent()) editor.setPriority(name, Integer.parseInt(priority.get()));
            if (status.isPresent()) editor.setEnabled(name, status.get().equals("enable"));
        });
    }

    Reply initialise(Fields body) throws IOException, Refusal {
        Path file = configuration(body.only("configfile").optional("configfile").orElse("conf.yaml"));
        if (!Files.isRegularFile(file)) throw new Refusal(Code.NO_CONFIG, "");
        PkgshipConfig config;
        try {
            config = PkgshipConfig.read(file);
        } catch (RpmFormatException e) {
            settings.log().accept(Failures.describe(e));
            throw e.line().isPresent()
                    ? new Refusal(Code.BAD_CONFIG, "see line " + e.line().getAsLong())
                    : new Refusal(e instanceof PkgshipConfig.Empty ? Code.EMPTY_CONFIG : Code.BAD_CONFIG, "");
        }
        try {
            config.importInto(live.catalog, settings.loader(), true);
        } catch (IOException | IllegalArgumentException e) {
            settings.log()
                    .accept(
                            e instanceof IOException failure
                                    ? Failures.describe(failure)
                                    : String.valueOf(e.getMessage()));
            throw new Refusal(Code.BAD_DATA, "");
        }
        return done();
    }

    /** A file outside the folder gets the same answer as one that is absent, so that no one can probe for files. */
    private Path configuration(String name) throws Refusal {
        Path folder = settings.configFolder()
                .orElseThrow(() ->
                        new Refusal(403, Code.NO_CONFIG, "importing is off; start the service with --config-dir"));
        try {
            Path file = folder.resolve(name).toRealPath();
            if (file.startsWith(folder.toRealPath())) return file;
        } catch (IOException | InvalidPathException absent) {
            throw new Refusal(Code.NO_CONFIG, "");
        }
        throw new Refusal(Code.NO_CONFIG, "");
    }

    private Reply change(Code failure, Catalog.Change change) throws IOException, Refusal {
        try {
            live.catalog.change(change);
        } catch (IllegalArgumentException e) {
            throw new Refusal(
                    e instanceof UnknownPackageException ? Code.UNKNOWN_PACKAGE : Code.UNKNOWN_REPOSITORY, "");
        } catch (IOException e) {
            settings.log().accept(Failures.describe(e));
            throw new Refusal(failure, "");
        }
        return done();
    }

    private Reply done() throws IOException {
        live.refresh();
        return Reply.success(Optional.empty());
    }
}
