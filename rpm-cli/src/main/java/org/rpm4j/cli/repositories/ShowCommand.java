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
        description = "Describe the packages with a name, with their source and subpackages.",
        footer = {"", "Example:", "  rpm4j show --repo baseos/ bash"})
public final class ShowCommand extends RepositoryCommand {
    @Parameters(paramLabel = "NAME", description = "A package's name or NEVRA.")
    String name = "";

    @Mixin
    TextOrJsonOptions format = new TextOrJsonOptions();

    @Override
    int answer(Resolver resolver, Terminal terminal) throws IOException {
        List<Map<String, Object>> found = new ArrayList<>();
        for (RpmPackage member : ListCommand.find(resolver, name)) found.add(describe(resolver, member));
        if (format.isJson()) {
            Json.line(Json.object("packages", found), terminal.out());
            return YES;
        }
        for (int i = 0; i < found.size(); i++) {
            if (i > 0) terminal.println("");
            found.get(i).forEach((field, value) -> print(field, value, terminal));
        }
        return YES;
    }

    private Map<String, Object> describe(Resolver resolver, RpmPackage member) throws IOException {
        Optional<RpmPackage> source = member.isSource() ? Optional.of(member) : resolver.sourceOf(member);
        List<RpmPackage> subpackages = source.map(resolver::binariesOf)
                .orElseGet(() -> resolver.packages().stream()
                        .filter(other -> other.sourceRpm().isPresent()
                                && other.sourceRpm().equals(member.sourceRpm()))
                        .toList());
        Map<String, Object> fields = Json.object(
                "nevra", member, "name", member.name(), "source", member.sourceRpm(), "repo", member.repository());
        member.publicUrl().ifPresent(url -> fields.put("download", url.toString()));
        fields.putAll(Json.object(
                "summary",
                member.summary(),
                "license",
                member.license(),
                "url",
                member.url(),
                "location",
                member.location(),
                "checksum",
                member.checksum(),
                "size",
                member.fileSize().stream().boxed().findFirst(),
                "installed",
                member.installedSize().stream().boxed().findFirst(),
                "built",
                member.buildTime().map(Instant::toString),
                "subpackages",
                subpackages));
        Optional<Maintenance> notes = notesOf(member);
        fields.put("maintainer", notes.flatMap(Maintenance::maintainer));
        fields.put(
                "level", notes.flatMap(noted -> noted.level().stream().boxed().findFirst()));
        for (DependencyKind kind : DependencyKind.values()) fields.put(Json.word(kind), member.dependencies(kind));
        fields.put("description", member.description());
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

    private Optional<Maintenance> notesOf(RpmPackage member) throws IOException {
        if (repositories.choice.catalog == null) return Optional.empty();
        Catalog catalog = Catalog.at(repositories.choice.catalog);
        String repository = member.repository().orElse("");
        if (catalog.entries().stream().noneMatch(entry -> entry.name().equals(repository))) return Optional.empty();
        return Optional.ofNullable(catalog.maintenance(repository)
                .get(
                        member.isSource()
                                ? member.name()
                                : SourceNames.of(member.sourceRpm().orElse(""))));
    }
}
