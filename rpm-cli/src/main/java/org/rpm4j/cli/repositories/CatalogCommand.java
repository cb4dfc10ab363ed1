package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Arguments;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.common.TextOrJsonOptions;
import org.rpm4j.internal.frontend.PkgshipConfig;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.Catalog;
import org.rpm4j.repo.CatalogEntry;
import org.rpm4j.repo.DnfConfig;
import org.rpm4j.repo.Maintenance;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.internal.json.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Manage a catalog: an SQLite file of imported repositories.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {"", "Example:", "  rpm4j catalog add base baseos/ sources/ --catalog catalog.db"},
        subcommands = {
            CatalogCommand.Add.class,
            CatalogCommand.Show.class,
            CatalogCommand.Update.class,
            CatalogCommand.Remove.class,
            CatalogCommand.Annotate.class,
            CatalogCommand.Import.class
        })
public final class CatalogCommand {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    abstract static class CatalogSubcommand extends Subcommand {
        @Option(names = "--catalog", required = true, paramLabel = "FILE", description = "The catalog file.")
        Path file = Path.of("");

        /** Returns the catalog, and throws if it does not exist yet. */
        Catalog existing() throws IOException {
            Catalog catalog = Catalog.at(file);
            catalog.entries();
            return catalog;
        }

        static List<Repository> load(List<String> sources, RepositoryLoadOptions loadOptions, Terminal terminal)
                throws IOException {
            List<Repository> parts = new ArrayList<>();
            for (String source : sources) {
                parts.addAll(
                        DnfOptions.isRepoFile(source)
                                ? loadOptions.dnf.load(DnfConfig.read(Arguments.path(source)), loadOptions, terminal)
                                : List.of(loadOptions.load(source, Optional.empty(), terminal)));
            }
            return parts;
        }

        /**
         * Stores the parts. A .repo file is recorded in place of its repositories, so that an update applies its
         * options again.
         */
        static void put(Catalog.Editor editor, String name, List<String> sources, List<Repository> parts)
                throws IOException {
            editor.put(name, parts);
            if (sources.stream().anyMatch(DnfOptions::isRepoFile))
                editor.setLocations(
                        name,
                        sources.stream()
                                .map(source -> Arguments.isRemote(source) ? Urls.redacted(Urls.parse(source)) : source)
                                .toList());
        }
    }

    @Command(
            name = "add",
            description = "Import one or more sources into the catalog as a new repository.",
            footer = {"", "Example:", "  rpm4j catalog add base baseos/ sources/ --catalog catalog.db"})
    static final class Add extends CatalogSubcommand {
        @Parameters(
                index = "0",
                paramLabel = "NAME",
                description = "The name of the new repository. NAME=SOURCE also gives its first source.")
        String name = "";

        @Parameters(
                index = "1..*",
                paramLabel = "SOURCE",
                description = "A repository's directory or URL, a .repo file, an OBS _builddepinfo, a directory of"
                        + " packages, or a primary.xml or primary.sqlite.")
        List<String> sources = new ArrayList<>();

        @Option(
                names = "--priority",
                paramLabel = "N",
                description =
                        "The repository's priority. The lower number wins; the default is that of the .repo file, or 99.")
        @Nullable
        Integer priority;

        @Option(
                names = "--disable",
                description = "Disable the repository, so that it is used only when named with --use.")
        boolean disable;

        @Option(
                names = "--public-url",
                paramLabel = "URL",
                description =
                        "The public URL of the repository. Results and pages link each package to its file below this URL.")
        @Nullable
        String publicUrl;

        @Mixin
        RepositoryLoadOptions loadOptions = new RepositoryLoadOptions();

        @Override
        public int run(Terminal terminal) throws IOException {
            String[] words = name.split("=", 2);
            if (words.length == 2) sources.add(0, words[1]);
            if (sources.isEmpty()) throw new IllegalArgumentException("give a name and at least one source");
            List<Repository> parts = load(sources, loadOptions, terminal);
            Catalog.at(file).change(editor -> {
                if (editor.entries().stream().anyMatch(entry -> entry.name().equals(words[0])))
                    throw new IllegalArgumentException(
                            "the catalog already has " + words[0] + "; use 'catalog update'");
                put(editor, words[0], sources, parts);
                if (priority != null) editor.setPriority(words[0], priority);
                editor.setEnabled(words[0], !disable);
                editor.setPublicUrl(words[0], Optional.ofNullable(publicUrl).map(Urls::parse));
            });
            return parts.stream().allMatch(Repository::isComplete) ? EXIT_OK : EXIT_FAILED;
        }
    }

    @Command(
            name = "list",
            description = "List the catalog's repositories in order of priority.",
            footer = {"", "Example:", "  rpm4j catalog list --catalog catalog.db"})
    static final class Show extends CatalogSubcommand {
        @Mixin
        TextOrJsonOptions format = new TextOrJsonOptions();

        @Override
        public int run(Terminal terminal) throws IOException {
            List<CatalogEntry> entries = Catalog.at(file).entries();
            if (format.isJson()) {
                Json.line(
                        Json.object(
                                "repositories",
                                Json.array(
                                        entries,
                                        entry -> Json.object(
                                                "name",
                                                entry.name(),
                                                "priority",
                                                entry.priority(),
                                                "enabled",
                                                entry.isEnabled(),
                                                "signed",
                                                entry.isSigned(),
                                                "binaries",
                                                entry.binaryCount(),
                                                "sources",
                                                entry.sourceCount(),
                                                "locations",
                                                entry.locations(),
                                                "publicUrl",
                                                entry.publicUrl().map(URI::toString)))),
                        terminal.out());
                return EXIT_OK;
            }
            for (CatalogEntry entry : entries) {
                terminal.println(entry.name() + ": priority " + entry.priority()
                        + (entry.isEnabled() ? ", " : ", disabled, ") + entry.binaryCount() + " binary and "
                        + entry.sourceCount() + " source packages, from " + String.join(", ", entry.locations())
                        + entry.publicUrl().map(url -> ", public at " + url).orElse(""));
            }
            return EXIT_OK;
        }
    }

    @Command(
            name = "update",
            description =
                    "Import repositories again from their recorded sources. With --priority, --public-url, --enable or"
                            + " --disable, change only that setting.",
            footer = {"", "Example:", "  rpm4j catalog update base --catalog catalog.db"})
    static final class Update extends CatalogSubcommand {
        @Parameters(paramLabel = "NAME", description = "A repository to update. The default is all.")
        List<String> names = new ArrayList<>();

        @Option(
                names = "--from",
                paramLabel = "SOURCE",
                description =
                        "Import the named repository from this source, now and in later updates. May be repeated.")
        List<String> sources = new ArrayList<>();

        @Option(
                names = "--priority",
                paramLabel = "N",
                description = "Set the repository's priority. The lower number wins.")
        @Nullable
        Integer priority;

        @Option(names = "--enable", description = "Enable the repository, so that it is used by default.")
        boolean enable;

        @Option(
                names = "--public-url",
                paramLabel = "URL",
                description = "Set the public URL that results link to. An empty value removes it.")
        @Nullable
        String publicUrl;

        @Option(
                names = "--disable",
                description = "Disable the repository, so that it is used only when named with --use.")
        boolean disable;

        @Mixin
        RepositoryLoadOptions loadOptions = new RepositoryLoadOptions();

        @Override
        public int run(Terminal terminal) throws IOException {
            if (enable && disable) throw new IllegalArgumentException("--enable and --disable cannot be used together");
            if (publicUrl != null && names.size() != 1)
                throw new IllegalArgumentException("--public-url needs exactly one name");
            if (!sources.isEmpty() && names.size() != 1)
                throw new IllegalArgumentException("--from needs exactly one name");
            boolean imports = !sources.isEmpty() || (priority == null && publicUrl == null && !enable && !disable);
            List<Repository> all = new ArrayList<>();
            existing().change(editor -> {
                Map<String, CatalogEntry> entries = editor.entries().stream()
                        .collect(Collectors.toMap(CatalogEntry::name, entry -> entry, (a, b) -> a, LinkedHashMap::new));
                for (String name : names.isEmpty() ? entries.keySet() : names) {
                    CatalogEntry entry = entries.get(name);
                    if (entry == null)
                        throw new IllegalArgumentException("the catalog has no repository named " + Syntax.quote(name)
                                + "; it has " + entries.keySet());
                    List<String> from = sources.isEmpty() ? entry.locations() : sources;
                    List<Repository> parts = load(imports ? from : List.of(), loadOptions, terminal);
                    all.addAll(parts);
                    if (imports) put(editor, name, from, parts);
                    if (entry.isSigned()
                            && editor.entries().stream()
                                    .anyMatch(now -> now.name().equals(name) && !now.isSigned()))
                        throw new IllegalArgumentException(
                                name + " was imported with its signature checked; give --key again");
                    if (priority != null) editor.setPriority(name, priority);
                    if (enable || disable) editor.setEnabled(name, enable);
                    if (publicUrl != null)
                        editor.setPublicUrl(
                                name,
                                Optional.of(publicUrl)
                                        .filter(url -> !url.isEmpty())
                                        .map(Urls::parse));
                }
            });
            return all.stream().allMatch(Repository::isComplete) ? EXIT_OK : EXIT_FAILED;
        }
    }

    @Command(
            name = "remove",
            description = "Remove repositories from the catalog.",
            footer = {"", "Example:", "  rpm4j catalog remove base --catalog catalog.db"})
    static final class Remove extends CatalogSubcommand {
        @Parameters(arity = "1..*", paramLabel = "NAME", description = "The name of a repository in the catalog.")
        List<String> names = new ArrayList<>();

        @Override
        public int run(Terminal terminal) throws IOException {
            existing().change(editor -> {
                for (String name : names) editor.remove(name);
            });
            return EXIT_OK;
        }
    }

    @Command(
            name = "annotate",
            description =
                    "Set the maintainer or maintenance level of a source package. With neither option," + " show them.",
            footer = {
                "",
                "Example:",
                "  rpm4j catalog annotate base bash --maintainer shell-team --level 1 --catalog catalog.db"
            })
    static final class Annotate extends CatalogSubcommand {
        @Parameters(index = "0", paramLabel = "REPOSITORY", description = "The name of a repository in the catalog.")
        String repository = "";

        @Parameters(index = "1", paramLabel = "NAME", description = "A source package in REPOSITORY.")
        String source = "";

        @Option(
                names = "--maintainer",
                paramLabel = "TEXT",
                description = "Set the maintainer. An empty value clears it.")
        @Nullable
        String maintainer;

        @Option(
                names = "--level",
                paramLabel = "N",
                description = "Set the maintenance level, from 1 to 4. The value 0 clears it.")
        @Nullable
        Integer level;

        @Override
        public int run(Terminal terminal) throws IOException {
            if (maintainer == null && level == null) {
                Maintenance note = existing().maintenance(repository).get(source);
                terminal.println(source + ": " + (note == null ? "no maintainer or level is recorded" : note));
                return note == null ? EXIT_FAILED : EXIT_OK;
            }
            existing().change(editor -> {
                if (maintainer != null) editor.setMaintainer(repository, source, maintainer);
                if (level != null) editor.setMaintenanceLevel(repository, source, level);
            });
            return EXIT_OK;
        }
    }

    @Command(
            name = "import",
            description = "Import the repositories of pkgship's conf.yaml, replacing those of the same names.",
            footer = {"", "Example:", "  rpm4j catalog import conf.yaml --catalog catalog.db"})
    static final class Import extends CatalogSubcommand {
        @Parameters(
                paramLabel = "CONFIG",
                description = "pkgship's conf.yaml. Relative paths in it are resolved against its directory.")
        Path config = Path.of("");

        @Mixin
        RepositoryLoadOptions loadOptions = new RepositoryLoadOptions();

        @Override
        public int run(Terminal terminal) throws IOException {
            PkgshipConfig.read(config)
                    .importInto(
                            Catalog.at(file), source -> loadOptions.load(source, Optional.empty(), terminal), false);
            return EXIT_OK;
        }
    }
}
