package org.rpm4j.write.internal.nfpm;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.TextFiles;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.composer.Composer;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * A YAML mapping whose scalars are kept as text, so that version 1.10 is not parsed as a number. It tracks which keys
 * were read, so that unsupported keys can be reported. Accessors throw {@link UncheckedIOException} for invalid values.
 */
public final class YamlMapping {
    private static final int MAX_BYTES = 3 << 20;
    private static final int MAX_MERGES = 100;
    private static final Pattern VARIABLE = Pattern.compile("\\$(?:\\{(\\w+)}|([A-Za-z_]\\w*))");

    private final String file;
    private final String prefix;
    private final int line;
    private final Map<String, Node> values = new LinkedHashMap<>();
    private final Set<String> read = new HashSet<>();
    private final List<YamlMapping> children = new ArrayList<>();
    private final Map<String, String> environment;
    private int merges;

    private YamlMapping(String file, String prefix, int line, Map<String, String> environment) {
        this.file = file;
        this.prefix = prefix;
        this.line = line;
        this.environment = environment;
    }

    /** Parses a YAML file, and returns a mapping that holds the document under the empty key. */
    public static YamlMapping read(Path file, Map<String, String> environment) throws IOException {
        return parse(file.toString(), TextFiles.readAtMost(file, MAX_BYTES), environment);
    }

    public static YamlMapping read(InputStream in, String name, Map<String, String> environment) throws IOException {
        return parse(name, TextFiles.readAtMost(in, name, MAX_BYTES), environment);
    }

    private static YamlMapping parse(String name, byte[] bytes, Map<String, String> environment) throws IOException {
        LoadSettings settings = LoadSettings.builder().build();
        String text = TextFiles.decode(bytes);
        YamlMapping top = new YamlMapping(name, "", 1, environment);
        try {
            new Composer(settings, new ParserImpl(settings, new StreamReader(settings, text)))
                    .getSingleNode()
                    .ifPresent(node -> top.values.put("", node));
        } catch (MarkedYamlEngineException e) {
            throw RpmFormatException.atLine(
                    top.file,
                    e.getProblemMark().map(mark -> mark.getLine() + 1).orElse(1),
                    "malformed YAML: " + e.getProblem());
        } catch (YamlEngineException | IllegalArgumentException | StackOverflowError e) {
            throw new RpmFormatException(top.file, "malformed YAML: " + Failures.reason(e));
        }
        return top;
    }

    private static int lineOf(Node node) {
        return node.getStartMark().map(mark -> mark.getLine() + 1).orElse(1);
    }

    /** Returns whether the value of a key is a non-empty list. */
    public boolean hasItems(String key) {
        return !items(key).isEmpty();
    }

    private Optional<Node> take(String key) {
        read.add(key);
        return Optional.ofNullable(values.get(key)).filter(node -> !isNull(node));
    }

    private static boolean isNull(Node node) {
        return node instanceof ScalarNode scalar
                && scalar.isPlain()
                && scalar.getValue().matches("|~|null|Null|NULL");
    }

    public void ignore(String... keys) {
        read.addAll(List.of(keys));
    }

    /** Returns a value without expanding variables, or an empty string if it is absent. */
    public String text(String key) {
        return take(key).map(node -> scalar(key, node)).orElse("");
    }

    private String scalar(String key, Node node) {
        if (node instanceof ScalarNode scalar) return scalar.getValue();
        throw error(key, "must be text");
    }

    public String expanded(String key) {
        return expand(text(key));
    }

    private String expand(String text) {
        return VARIABLE.matcher(text)
                .replaceAll(match -> Matcher.quoteReplacement(
                        environment.getOrDefault(match.group(match.group(1) == null ? 2 : 1), "")));
    }

    public boolean flag(String key) {
        if (!text(key).matches("(?i)|true|false|yes|no")) throw error(key, "must be true or false");
        return text(key).matches("(?i)true|yes");
    }

    /** Parses a number, which is octal if it starts with 0 or 0o. */
    public OptionalInt number(String key) {
        String text = expanded(key);
        if (!text.matches("|0o?[0-7]{0,9}|[1-9][0-9]{0,8}") || text.equals("0o")) throw error(key, "must be a number");
        return text.isEmpty() ? OptionalInt.empty() : OptionalInt.of(Integer.decode(text.replace("o", "")));
    }

    public Optional<Instant> time(String key) {
        String text = expanded(key).replaceFirst(" ", "T");
        try {
            return text.isEmpty()
                    ? Optional.empty()
                    : Optional.of(OffsetDateTime.parse(text.contains("T") ? text : text + "T00:00:00Z")
                            .toInstant());
        } catch (DateTimeException e) {
            throw error(key, "must be a time such as 2030-01-31T12:00:00Z");
        }
    }

    private List<Node> items(String key) {
        Optional<Node> node = take(key);
        if (node.isEmpty()) return List.of();
        if (node.get() instanceof SequenceNode sequence) return sequence.getValue();
        throw error(key, "must be a list");
    }

    /** Returns a list with variables expanded, omitting items that are empty after expansion. */
    public String[] list(String key) {
        return items(key).stream()
                .filter(node -> !isNull(node))
                .map(node -> expand(scalar(key, node)).strip())
                .filter(text -> !text.isEmpty())
                .toArray(String[]::new);
    }

    public YamlMapping child(String key) {
        return child(key, take(key).orElse(null));
    }

    public List<YamlMapping> children(String key) {
        return items(key).stream().map(node -> child(key, node)).toList();
    }

    private YamlMapping child(String key, @Nullable Node node) {
        YamlMapping child = new YamlMapping(
                file, key.isEmpty() ? "" : prefix + key + ".", node == null ? line : lineOf(node), environment);
        if (node != null && !(node instanceof MappingNode)) throw error(key, "must be a mapping of keys to values");
        if (node instanceof MappingNode mapping) child.fill(mapping);
        children.add(child);
        return child;
    }

    /** Takes over the values of another mapping that are not empty. Nested mappings are merged. */
    public void overrideWith(YamlMapping other) {
        other.values.forEach((key, node) -> {
            other.ignore(key);
            if (isNull(node)
                    || (node instanceof SequenceNode list && list.getValue().isEmpty())) return;
            if (node instanceof MappingNode mapping && values.get(key) instanceof MappingNode own) {
                List<NodeTuple> entries = new ArrayList<>(mapping.getValue());
                entries.add(new NodeTuple(new ScalarNode(node.getTag(), "<<", ScalarStyle.PLAIN), own));
                values.put(
                        key,
                        new MappingNode(
                                node.getTag(),
                                true,
                                entries,
                                mapping.getFlowStyle(),
                                node.getStartMark(),
                                node.getEndMark()));
            } else {
                values.put(key, node);
            }
        });
    }

    private void fill(MappingNode mapping) {
        Set<String> own = new HashSet<>();
        List<Node> merged = new ArrayList<>();
        for (NodeTuple entry : mapping.getValue()) {
            String key = scalar("", entry.getKeyNode());
            if (!own.add(key)) throw error(key, "appears twice");
            if (key.equals("<<")) {
                merged.addAll(
                        entry.getValueNode() instanceof SequenceNode several
                                ? several.getValue()
                                : List.of(entry.getValueNode()));
            } else {
                values.putIfAbsent(key, entry.getValueNode());
            }
        }
        for (Node other : merged) {
            if (++merges > MAX_MERGES || !(other instanceof MappingNode more))
                throw error("<<", "must name a few mappings");
            fill(more);
        }
    }

    /** Throws if this mapping or a nested one has a key that was never read. */
    public void requireAllRead() {
        List<String> unread = unread().toList();
        if (!unread.isEmpty())
            throw new UncheckedIOException(new RpmFormatException(file, "cannot honour " + String.join(", ", unread)));
    }

    private Stream<String> unread() {
        return Stream.concat(
                values.entrySet().stream()
                        .filter(entry -> !read.contains(entry.getKey()))
                        .map(entry -> prefix + entry.getKey() + " (line " + lineOf(entry.getValue()) + ")"),
                children.stream().flatMap(YamlMapping::unread));
    }

    /** Returns the text of a warning about a key, with its file and line. */
    public String describe(String key, String reason) {
        return Failures.describe(Failures.unwrap(error(key, reason)));
    }

    public UncheckedIOException error(String key, String reason) {
        return atLineOf(key, (prefix.isEmpty() && key.isEmpty() ? "the document" : prefix + key) + " " + reason);
    }

    /** Runs an action, and reports any {@link IllegalArgumentException} from it as an error at the key's line. */
    public <T> T using(String key, Use<T> use) throws IOException {
        try {
            return use.run();
        } catch (IllegalArgumentException e) {
            throw atLineOf(key, Failures.reason(e));
        }
    }

    @FunctionalInterface
    public interface Use<T> {
        T run() throws IOException;
    }

    private UncheckedIOException atLineOf(String key, String message) {
        Node node = values.get(key);
        return new UncheckedIOException(RpmFormatException.atLine(file, node == null ? line : lineOf(node), message));
    }
}
