package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.common.TextOrJsonOptions;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.internal.format.SourceNames;
import org.rpm4j.repo.Catalog;
import org.rpm4j.repo.Maintenance;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.internal.json.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        description = "Show the details of the packages with a given name, including their source package"
                + " and subpackages.",
        footer = {"", "Example:", "  rpm4j show --repo baseos/ bash"})
public final class ShowCommand extends RepositoryCommand {
    @Parameters(paramLabel = "NAME", description = "A package's name or NEVRA.")
    String name = "";

    @Mixin
    TextOrJsonOptions format = new TextOrJsonOptions();

    @Override
    int execute(Resolver resolver, Terminal terminal) throws IOException {
        List<Map<String, Object>> found = new ArrayList<>();
        for (RpmPackage pkg : ListCommand.find(resolver, name)) found.add(describe(resolver, pkg));
        if (format.isJson()) {
            Json.line(Json.object("packages", found), terminal.out());
            return EXIT_OK;
        }
        for (int i = 0; i < found.size(); i++) {
            if (i > 0) terminal.println("");
            found.get(i).forEach((field, value) -> print(field, value, terminal));
        }
        return EXIT_OK;
    }

    private Map<String, Object> describe(Resolver resolver, RpmPackage pkg) throws IOException {
        Optional<RpmPackage> source = pkg.isSource() ? Optional.of(pkg) : resolver.sourceOf(pkg);
        List<RpmPackage> subpackages = source.map(resolver::binariesOf)
                .orElseGet(() -> resolver.packages().stream()
                        .filter(other -> other.sourceRpm().isPresent()
                                && other.sourceRpm().equals(pkg.sourceRpm()))
                        .toList());
        Map<String, Object> fields =
                Json.object("nevra", pkg, "name", pkg.name(), "source", pkg.sourceRpm(), "repo", pkg.repository());
        pkg.publicUrl().ifPresent(url -> fields.put("download", url.toString()));
        fields.putAll(Json.object(
                "summary",
                pkg.summary(),
                "license",
                pkg.license(),
                "url",
                pkg.url(),
                "location",
                pkg.location(),
                "checksum",
                pkg.checksum(),
                "size",
                pkg.fileSize().stream().boxed().findFirst(),
                "installed",
                pkg.installedSize().stream().boxed().findFirst(),
                "built",
                pkg.buildTime().map(Instant::toString),
                "subpackages",
                subpackages));
        Optional<Maintenance> notes = notesOf(pkg);
        fields.put("maintainer", notes.flatMap(Maintenance::maintainer));
        fields.put(
                "level", notes.flatMap(noted -> noted.level().stream().boxed().findFirst()));
        for (DependencyKind kind : DependencyKind.values()) fields.put(Json.word(kind), pkg.dependencies(kind));
        fields.put("description", pkg.description());
        return fields;
    }

    private static void print(String field, Object value, Terminal terminal) {
        Stream<?> values = value instanceof Optional<?> optional
                ? optional.stream()
                : value instanceof List<?> list ? list.stream() : Stream.of(value);
        String label = field + " ".repeat(12 - field.length()) + ": ";
        for (String line : values.flatMap(item -> item.toString().lines()).toList()) {
            terminal.println(label + line.replace('\t', ' '));
            label = " ".repeat(label.length());
        }
    }

    private Optional<Maintenance> notesOf(RpmPackage pkg) throws IOException {
        if (repositories.selection.catalog == null) return Optional.empty();
        Catalog catalog = Catalog.at(repositories.selection.catalog);
        String repository = pkg.repository().orElse("");
        if (catalog.entries().stream().noneMatch(entry -> entry.name().equals(repository))) return Optional.empty();
        return Optional.ofNullable(catalog.maintenance(repository)
                .get(
                        pkg.isSource()
                                ? pkg.name()
                                : SourceNames.of(pkg.sourceRpm().orElse(""))));
    }
}
