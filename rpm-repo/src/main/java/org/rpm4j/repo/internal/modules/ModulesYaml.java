package org.rpm4j.repo.internal.modules;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStreamReader;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.codec.MetadataStream;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.ParseCache;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.composer.Composer;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Parses modules.yaml. It works on YAML nodes, because a stream name such as 2.10 must stay a string and not become a
 * number.
 */
public final class ModulesYaml {
    private static final int MAX_DOCUMENT = 16 << 20;

    public final List<ModuleBuild> builds = new ArrayList<>();

    /** The default stream of each module; empty where the newest documents disagree. */
    final Map<String, String> defaults = new TreeMap<>();

    private final Map<String, BigInteger> defaultsModified = new HashMap<>();
    private boolean described;
    private final List<Defaults> allDefaults = new ArrayList<>();

    /** The default profiles, by {@code MODULE:STREAM}. */
    final Map<String, List<String>> defaultProfiles = new HashMap<>();

    /**
     * The parsed document of each build, and of each module's defaults. They are kept only on request, for their size.
     */
    final IdentityHashMap<ModuleBuild, Node> buildDocuments = new IdentityHashMap<>();

    final Map<String, Node> defaultsDocuments = new HashMap<>();
    private boolean keepsDocuments;

    /**
     * Returns whether any document read so far is module metadata. Parsing alone does not show that, since almost any
     * text is valid YAML.
     */
    public boolean describesModules() {
        return described;
    }

    /** Reads files, and keeps their parsed documents. */
    static ModulesYaml withDocuments(Collection<Document> documents, Limits limits) throws IOException {
        ModulesYaml yaml = new ModulesYaml();
        yaml.keepsDocuments = true;
        for (Document document : documents) yaml.read(document, limits);
        return yaml;
    }

    /** A modulemd-defaults document. */
    private record Defaults(String module, String stream, BigInteger modified, Map<String, List<String>> profiles) {}

    /** Adds a repository's file. It is parsed only if its cache does not have it. */
    void readCached(Document document, Limits limits) throws IOException {
        ParseCache.Codec<ModulesYaml> codec = new ParseCache.Codec<>(
                (file, out) -> out.addEach(file.builds, build -> build.flatten(out))
                        .addEach(
                                file.allDefaults,
                                each -> out.add(each.module(), each.stream(), each.modified())
                                        .addMap(each.profiles())),
                in -> {
                    ModulesYaml file = new ModulesYaml();
                    file.builds.addAll(in.nextEach(() -> ModuleBuild.restore(in)));
                    file.allDefaults.addAll(in.nextEach(
                            () -> new Defaults(in.next(), in.next(), new BigInteger(in.next()), in.nextMap())));
                    return file;
                });
        for (ModulesYaml file : document.parsed().get("modules", codec, () -> {
            ModulesYaml parsed = new ModulesYaml();
            parsed.read(document, limits);
            return List.of(parsed);
        })) {
            builds.addAll(file.builds);
            file.allDefaults.forEach(this::merge);
        }
    }

    public void read(Document document, Limits limits) throws IOException {
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(MAX_DOCUMENT)
                .setMaxAliasesForCollections(0)
                .build();
        try (MetadataStream in = document.open(limits)) {
            new Composer(
                            settings,
                            new ParserImpl(settings, new StreamReader(settings, new InputStreamReader(in, UTF_8))))
                    .forEachRemaining(this::add);
        } catch (MarkedYamlEngineException e) {
            throw RpmFormatException.atLine(
                    document.name(),
                    e.getProblemMark().map(mark -> mark.getLine() + 1).orElse(1),
                    "malformed YAML: " + e.getProblem());
        } catch (YamlEngineException | IllegalArgumentException e) {
            if (e.getCause() instanceof IOException failure) throw failure;
            throw new RpmFormatException(document.name(), "malformed YAML: " + Failures.reason(e));
        } catch (StackOverflowError e) {
            throw new RpmFormatException(document.name(), "the YAML nests too deeply");
        }
    }

    private void add(Node document) {
        Map<String, Node> data = map(map(document).get("data"));
        String kind = text(map(document).get("document"));
        String stream = text(data.get("stream"));
        described |= kind.startsWith("modulemd");
        if (kind.equals("modulemd-defaults")) addDefaults(document, data);
        if (stream.isEmpty() || !kind.equals("modulemd")) return;
        List<Map<String, List<String>>> requires = new ArrayList<>();
        for (Node alternative : items(data.get("dependencies"))) {
            Map<String, List<String>> needs = new TreeMap<>();
            map(map(alternative).get("requires")).forEach((module, streams) -> needs.put(module, texts(streams)));
            requires.add(needs);
        }
        Map<String, List<String>> profiles = new TreeMap<>();
        map(data.get("profiles"))
                .forEach(
                        (name, profile) -> profiles.put(name, texts(map(profile).get("rpms"))));
        ModuleBuild build = new ModuleBuild(
                text(data.get("name")),
                stream,
                number(data.get("version")),
                text(data.get("context")),
                requires.isEmpty() ? List.of(Map.of()) : requires,
                texts(map(data.get("artifacts")).get("rpms")),
                texts(map(data.get("demodularized")).get("rpms")),
                profiles);
        builds.add(build);
        if (keepsDocuments) buildDocuments.put(build, document);
    }

    private void addDefaults(Node document, Map<String, Node> data) {
        Map<String, List<String>> profiles = new TreeMap<>();
        map(data.get("profiles")).forEach((name, names) -> profiles.put(name, texts(names)));
        Defaults added = new Defaults(
                text(data.get("module")), text(data.get("stream")), number(data.get("modified")), profiles);
        if (merge(added) && keepsDocuments) defaultsDocuments.put(added.module(), document);
    }

    /** Returns false if newer defaults for the module are known. */
    private boolean merge(Defaults added) {
        allDefaults.add(added);
        String module = added.module();
        int age = added.modified().compareTo(defaultsModified.getOrDefault(module, BigInteger.ZERO));
        added.profiles()
                .forEach((name, profiles) -> defaultProfiles.merge(
                        module + ":" + name, profiles, (earlier, later) -> age < 0 ? earlier : later));
        if (age >= 0 && !added.stream().isEmpty()) {
            defaultsModified.put(module, added.modified());
            defaults.merge(module, added.stream(), (earlier, later) -> age > 0 || earlier.equals(later) ? later : "");
        }
        return age >= 0;
    }

    /** Replaces the defaults of each module for which the system has its own, however old those are. */
    void overrideDefaults(ModulesYaml local) {
        for (String module : local.defaultsDocuments.keySet()) {
            defaults.remove(module);
            defaultProfiles.keySet().removeIf(stream -> stream.startsWith(module + ":"));
        }
        defaults.putAll(local.defaults);
        defaultProfiles.putAll(local.defaultProfiles);
    }

    /** Parses a version or timestamp, which is an unsigned 64-bit number. */
    private static BigInteger number(@Nullable Node node) {
        return text(node).matches("[0-9]{1,20}") ? new BigInteger(text(node)) : BigInteger.ZERO;
    }

    private static Map<String, Node> map(@Nullable Node node) {
        Map<String, Node> entries = new HashMap<>();
        if (node instanceof MappingNode mapping)
            mapping.getValue().forEach(entry -> entries.put(text(entry.getKeyNode()), entry.getValueNode()));
        return entries;
    }

    /**
     * Returns the items of a list. A single value counts as one item, because modulemd v1 has one where v2 has a list.
     */
    private static List<Node> items(@Nullable Node node) {
        return node instanceof SequenceNode sequence ? sequence.getValue() : node == null ? List.of() : List.of(node);
    }

    private static List<String> texts(@Nullable Node node) {
        return items(node).stream()
                .map(ModulesYaml::text)
                .filter(text -> !text.isEmpty())
                .toList();
    }

    private static String text(@Nullable Node node) {
        return node instanceof ScalarNode scalar ? scalar.getValue() : "";
    }
}
