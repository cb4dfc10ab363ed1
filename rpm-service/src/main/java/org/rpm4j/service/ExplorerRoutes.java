package org.rpm4j.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.rpm4j.internal.frontend.DependencyQuery;
import org.rpm4j.internal.frontend.OutputFormat;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.UnknownPackageException;
import org.rpm4j.repo.internal.json.Json;

/** Serves the web page at {@code /} and the two routes that it queries, {@code /api/search} and {@code /api/answer}. */
record ExplorerRoutes(CatalogSnapshot snapshot) {
    private static final int SUGGESTIONS = 20;
    private static final Map<String, String> PAGE_HEADERS =
            Map.of("Content-Security-Policy", "default-src 'self'; img-src data:; frame-ancestors 'none'");
    /** The supported formats, the default first. FILES is omitted because it would reveal paths on the server. */
    private static final List<OutputFormat> FORMATS = List.of(
            OutputFormat.HTML,
            OutputFormat.JSON,
            OutputFormat.TREE,
            OutputFormat.DOT,
            OutputFormat.MAKE,
            OutputFormat.NAMES,
            OutputFormat.TEXT);

    private static final Map<OutputFormat, String> EXTENSIONS = Map.of(
            OutputFormat.JSON, "json", OutputFormat.DOT, "dot", OutputFormat.MAKE, "mk", OutputFormat.HTML, "html");

    static Reply file(String name, String type) throws IOException {
        try (Reader in = new InputStreamReader(requireNonNull(ExplorerRoutes.class.getResourceAsStream(name)), UTF_8)) {
            return Reply.of(200, type, PAGE_HEADERS, in::transferTo);
        }
    }

    Reply search(RequestParameters query) throws IOException, RequestException {
        String text = query.required("q").toLowerCase(Locale.ROOT);
        return Reply.success(snapshot.resolver(query.list("repo")).packages().stream()
                .map(RpmPackage::name)
                .filter(name -> name.toLowerCase(Locale.ROOT).contains(text))
                .distinct()
                .sorted(Comparator.comparing(
                                (String name) -> !name.toLowerCase(Locale.ROOT).startsWith(text))
                        .thenComparing(String::length)
                        .thenComparing(name -> name))
                .limit(SUGGESTIONS)
                .toList());
    }

    /** Runs a dependency query. Errors are plain text, because they are displayed in the page's frame. */
    Reply answer(RequestParameters query) throws IOException {
        try {
            DependencyQuery dependencyQuery = query.choice("question", List.of(DependencyQuery.values()));
            OutputFormat format = query.choice("format", FORMATS);
            Resolution result = resolve(dependencyQuery, query);
            if (result.packages().isEmpty()
                    && !result.isComplete()
                    && format != OutputFormat.HTML
                    && format != OutputFormat.JSON)
                return Reply.of(
                        404,
                        "text/plain",
                        Map.of(),
                        out -> out.write(result.problems().get(0).message() + "\n"));
            Map<String, String> headers = query.flag("download")
                    ? Map.of(
                            "Content-Disposition",
                            "attachment; filename=" + Json.word(dependencyQuery) + "."
                                    + EXTENSIONS.getOrDefault(format, "txt"))
                    : Map.of();
            return Reply.of(
                    200,
                    format == OutputFormat.HTML
                            ? "text/html"
                            : format == OutputFormat.JSON ? "application/json" : "text/plain",
                    headers,
                    out -> {
                        if (format != OutputFormat.HTML && format != OutputFormat.JSON)
                            writeProblems(result, format, out);
                        format.write(result, out);
                    });
        } catch (RequestException | UnknownPackageException e) {
            return Reply.of(
                    e instanceof RequestException ? 400 : 404,
                    "text/plain",
                    Map.of(),
                    out -> out.write(e.getMessage() + "\n"));
        }
    }

    private Resolution resolve(DependencyQuery dependencyQuery, RequestParameters query) throws RequestException {
        Map<DependencyQuery.Flag, Boolean> switches = new EnumMap<>(DependencyQuery.Flag.class);
        for (DependencyQuery.Flag flag : DependencyQuery.Flag.values()) switches.put(flag, query.flag(Json.word(flag)));
        Optional<String> depth = query.optional("depth");
        if (!depth.orElse("0").matches("[0-9]{1,4}"))
            throw new RequestException(PkgshipCode.BAD_PARAMETER, "depth must be a small number");
        Resolution result = dependencyQuery.resolve(
                snapshot.resolver(query.list("repo")),
                List.of(query.required("name").strip()),
                DependencyQuery.flags(switches));
        return depth.isPresent() ? result.withinDepth(Integer.parseInt(depth.get())) : result;
    }

    /**
     * Writes problems and warnings as comments, for formats with no field for them. Backslashes are replaced, because
     * Make treats a trailing one as a line continuation.
     */
    private static void writeProblems(Resolution result, OutputFormat format, Writer out) throws IOException {
        List<String> lines = Stream.concat(
                        result.problems().stream().map(problem -> "problem: " + problem.message()),
                        result.warnings().stream().map(warning -> "warning: " + warning))
                .toList();
        for (String line : lines)
            out.write((format == OutputFormat.DOT ? "// " : "# ") + line.replaceAll("[\\p{Cntrl}\\\\]", "?") + "\n");
    }
}
