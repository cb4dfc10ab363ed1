package org.rpm4j.scheduler.internal.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.Operator;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.scheduler.internal.graph.Capability;
import org.rpm4j.scheduler.internal.graph.ProvideEntry;
import org.rpm4j.scheduler.internal.graph.SourcePackage;
import org.rpm4j.version.Evr;

/** Reads specs.json: {@code {"Repo": [entry...]}}, with one entry for each provided name. */
public final class SpecsJson {

    private final JsonFile json;
    private final List<ProvideEntry> entries = new ArrayList<>();
    /** Caches constraints and lists of them, because most of them recur. */
    private final Map<String, Capability> constraints = new HashMap<>();

    private final Map<List<Capability>, List<Capability>> lists = new HashMap<>();
    private final Map<SourcePackage, SourcePackage> sources = new HashMap<>();

    private SpecsJson(JsonFile json) {
        this.json = json;
    }

    public static List<ProvideEntry> read(Path file) throws IOException {
        List<ProvideEntry> entries = new ArrayList<>();
        JsonFile.read(file, json -> {
            SpecsJson reader = new SpecsJson(json);
            for (String field = json.field(); field != null; field = json.field()) {
                if (field.equals("Repo")) {
                    json.items(item -> reader.entries.add(reader.entry()));
                } else {
                    json.skip();
                }
            }
            if (reader.entries.isEmpty()) throw json.error("there is no entry under \"Repo\"");
            entries.addAll(reader.entries);
        });
        return entries;
    }

    private ProvideEntry entry() throws IOException {
        Capability provides = null;
        Map<String, String> texts = new HashMap<>();
        List<Capability> requires = List.of();
        List<Capability> buildRequires = List.of();
        List<Capability> testRequires = List.of();
        boolean runTests = false;
        for (String field = json.isObject() ? json.field() : null; field != null; field = json.field()) {
            switch (field) {
                case "Provides" -> provides = constraint();
                case "SrpmPath", "RpmPath", "SpecPath", "SourceDir", "Architecture" ->
                    texts.put(field, json.string().strip());
                case "Requires" -> requires = constraints();
                case "BuildRequires" -> buildRequires = constraints();
                case "TestRequires" -> testRequires = constraints();
                case "RunTests" -> runTests = json.readBoolean();
                default -> json.skip();
            }
        }
        if (provides == null) throw json.error("an entry has no Provides");
        for (String needed : List.of("SrpmPath", "RpmPath")) {
            if (SourcePackage.fileName(texts.getOrDefault(needed, "")).isEmpty())
                throw json.error("the entry for " + provides + " has no " + needed);
        }
        UnaryOperator<String> text = field -> texts.getOrDefault(field, "");
        SourcePackage source = sources.computeIfAbsent(
                new SourcePackage(
                        text.apply("SrpmPath"),
                        text.apply("SpecPath"),
                        text.apply("SourceDir"),
                        text.apply("Architecture"),
                        ""),
                same -> same);
        return new ProvideEntry(
                provides, source, text.apply("RpmPath"), requires, buildRequires, runTests ? testRequires : null);
    }

    private List<Capability> constraints() throws IOException {
        List<Capability> list = new ArrayList<>();
        json.items(item -> list.add(constraint()));
        return lists.computeIfAbsent(list, List::copyOf);
    }

    private Capability constraint() throws IOException {
        String name = "";
        String condition = "";
        String version = "";
        String secondCondition = "";
        String secondVersion = "";
        for (String field = json.isObject() ? json.field() : null; field != null; field = json.field()) {
            switch (field) {
                case "Name" -> name = json.string().strip();
                case "Condition" -> condition = json.string().strip();
                case "Version" -> version = json.string().strip();
                case "SCondition" -> secondCondition = json.string().strip();
                case "SVersion" -> secondVersion = json.string().strip();
                default -> json.skip();
            }
        }
        if (name.isEmpty()) throw json.error("a constraint has no Name");
        boolean bare = condition.isEmpty() && version.isEmpty() && secondCondition.isEmpty() && secondVersion.isEmpty();
        String key = bare ? name : String.join("\0", name, condition, version, secondCondition, secondVersion);
        Capability known = constraints.get(key);
        if (known == null) {
            known = Capability.of(condition(name, condition, version), condition(name, secondCondition, secondVersion));
            constraints.put(key, known);
        }
        return known;
    }

    private Dependency condition(String name, String symbol, String version) throws RpmFormatException {
        if (version.isEmpty() && !symbol.isEmpty())
            throw json.error("the condition " + symbol + " on " + name + " has no version");
        if (version.isEmpty()) return Dependency.named(name);
        return Dependency.of(
                name,
                Operator.ofSymbol(symbol.isEmpty() ? "=" : symbol)
                        .orElseThrow(() -> json.error(name + " has the unknown condition " + Syntax.quote(symbol))),
                Evr.parse(version));
    }
}
