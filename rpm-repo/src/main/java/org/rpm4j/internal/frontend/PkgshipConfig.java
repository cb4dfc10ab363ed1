package org.rpm4j.internal.frontend;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.repo.Catalog;
import org.rpm4j.repo.CatalogEntry;
import org.rpm4j.repo.Repository;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.composer.Composer;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** pkgship's conf.yaml: a list of repositories, each with its databases, priority and status. */
public final class PkgshipConfig {
    private static final int MAX_BYTES = 1 << 20;
    private static final int MAX_PRIORITY = 100;

    private final Path file;
    private final Map<String, Item> items = new LinkedHashMap<>();

    private record Item(List<String> sources, int priority, boolean enabled) {}

    /** Loads a path or URL that the file names. */
    @FunctionalInterface
    public interface Loader {
        Repository load(String source) throws IOException;
    }

    /** Thrown if the file is empty or has only comments, for which pkgship has a separate error code. */
    public static final class Empty extends RpmFormatException {
        private static final long serialVersionUID = 1;

        Empty(Path file) {
            super(file.toString(), "the configuration is empty");
        }
    }

    private PkgshipConfig(Path file) {
        this.file = file;
    }

    public static PkgshipConfig read(Path file) throws IOException {
        PkgshipConfig config = new PkgshipConfig(file);
        Optional<Node> root;
        try {
            LoadSettings settings = LoadSettings.builder().build();
            String text = TextFiles.decode(TextFiles.readAtMost(file, MAX_BYTES));
            root = new Composer(settings, new ParserImpl(settings, new StreamReader(settings, text))).getSingleNode();
        } catch (MarkedYamlEngineException e) {
            throw config.error(e.getProblemMark(), "malformed YAML: " + e.getProblem());
        } catch (YamlEngineException | StackOverflowError e) {
            // The parser recurses, and has no limit on depth.
            throw new RpmFormatException(
                    file.toString(),
                    "malformed YAML: " + (e instanceof YamlEngineException ? e.getMessage() : "it nests too deeply"));
        }
        if (root.isEmpty()) throw new Empty(file);
        if (!(root.get() instanceof SequenceNode list) || list.getValue().isEmpty())
            throw config.error(root.get().getStartMark(), "expected a list of repositories");
        for (Node item : list.getValue()) config.add(item);
        return config;
    }

    private void add(Node item) throws RpmFormatException {
        if (!(item instanceof MappingNode mapping))
            throw error(item.getStartMark(), "expected dbname, src_db_file, bin_db_file, status and priority");
        Map<String, Node> fields = new HashMap<>();
        for (NodeTuple field : mapping.getValue()) {
            if (fields.put(text(field.getKeyNode()), field.getValueNode()) != null)
                throw error(field.getKeyNode().getStartMark(), text(field.getKeyNode()) + " is given twice");
        }
        String name = text(fields.get("dbname"));
        String priority = text(fields.get("priority"));
        String status = text(fields.get("status")).toLowerCase(Locale.ROOT);
        List<String> sources = Stream.concat(
                        sources(fields.get("bin_db_file")).stream(), sources(fields.get("src_db_file")).stream())
                .distinct()
                .toList();
        if (name.isEmpty()) throw error(item.getStartMark(), "a repository has no dbname");
        if (sources.isEmpty()) throw error(item.getStartMark(), name + " has neither bin_db_file nor src_db_file");
        if (!priority.matches("[0-9]{1,3}") || Integer.parseInt(priority) > MAX_PRIORITY)
            throw error(item.getStartMark(), name + " needs a priority from 0 to " + MAX_PRIORITY);
        if (!status.matches("enable|disable|"))
            throw error(item.getStartMark(), "the status of " + name + " must be enable or disable");
        if (items.put(name, new Item(sources, Integer.parseInt(priority), !status.equals("disable"))) != null)
            throw error(item.getStartMark(), name + " is listed twice");
    }

    private List<String> sources(@Nullable Node value) throws RpmFormatException {
        List<String> sources = new ArrayList<>();
        for (Node node : value instanceof SequenceNode list
                ? list.getValue()
                : Stream.ofNullable(value).toList()) {
            String source = text(node);
            try {
                if (!source.isEmpty())
                    sources.add(
                            Urls.isUrl(source)
                                    ? source
                                    : file.resolveSibling(source).toString());
            } catch (InvalidPathException e) {
                throw error(node.getStartMark(), "a path is not valid");
            }
        }
        return sources;
    }

    private String text(@Nullable Node node) throws RpmFormatException {
        if (node == null) return "";
        if (node instanceof ScalarNode scalar) return scalar.getValue().strip();
        throw error(node.getStartMark(), "expected a single value");
    }

    private RpmFormatException error(Optional<Mark> mark, String reason) {
        return RpmFormatException.atLine(
                file.toString(), mark.map(Mark::getLine).orElse(0) + 1L, reason);
    }

    /**
     * Imports every repository in one transaction. If {@code exclusive} is set, the catalog's other repositories are
     * removed.
     */
    public void importInto(Catalog catalog, Loader loader, boolean exclusive) throws IOException {
        Map<String, List<Repository>> loaded = new HashMap<>();
        for (Map.Entry<String, Item> item : items.entrySet()) {
            for (String source : item.getValue().sources())
                loaded.computeIfAbsent(item.getKey(), name -> new ArrayList<>()).add(loader.load(source));
        }
        catalog.change(editor -> {
            for (CatalogEntry entry : editor.entries()) {
                if (exclusive && !items.containsKey(entry.name())) editor.remove(entry.name());
            }
            for (Map.Entry<String, Item> item : items.entrySet()) {
                editor.put(item.getKey(), requireNonNull(loaded.get(item.getKey())));
                editor.setPriority(item.getKey(), item.getValue().priority());
                editor.setEnabled(item.getKey(), item.getValue().enabled());
            }
        });
    }
}
