package org.rpm4j.write;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.header.EntryType;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.format.DependencyFlags;
import org.rpm4j.write.internal.layout.HeaderWriter;

/** The scriptlets and triggers of a package. */
final class Scripts {
    private static final long DEFAULT_PRIORITY = 1_000_000;

    private final Map<Phase, Script> own = new EnumMap<>(Phase.class);
    private final Set<Triggered> triggers = new TreeSet<>(Comparator.comparing(Triggered::toString));

    private record Script(List<String> interpreter, String body) {}

    private record Triggered(List<Dependency> conditions, Trigger when, Script script) {}

    /** The tags of one trigger table: package triggers, file triggers or transaction file triggers. */
    private record Table(
            Tag<?> bodies, Tag<?> programs, Tag<?> indexes, List<Tag<?>> conditions, Optional<Tag<?>> priorities) {}

    private static Script script(String body, String... interpreter) {
        List<String> words = interpreter.length == 0
                ? List.of("/bin/sh")
                : Stream.of(interpreter)
                        .map(word -> Validation.line("interpreter", word))
                        .toList();
        Validation.matching(
                "interpreter",
                words.get(0),
                "<lua>|/\\S+",
                "it must be an absolute path or <lua>, with each argument passed separately");
        return new Script(words, Validation.text("scriptlet", body).stripTrailing());
    }

    void add(Phase phase, String body, String... interpreter) {
        if (own.putIfAbsent(phase, script(body, interpreter)) != null)
            throw new IllegalArgumentException("there is already a scriptlet for " + phase);
    }

    void add(Trigger when, List<String> conditions, String body, String... interpreter) {
        if (conditions.isEmpty() || interpreter.length > 1)
            throw new IllegalArgumentException("a trigger needs a condition, and its interpreter takes no arguments");
        boolean paths = table(when).priorities().isPresent();
        List<Dependency> parsed = conditions.stream()
                .map(text -> paths
                        ? Dependency.named(Validation.matching("trigger's path", text, "/\\S*", "it must start with /"))
                        : Validation.dependency(DependencyKind.OBSOLETES, text))
                .map(condition -> Dependency.of(
                        condition.name(), condition.flags() | flag(when), Dependencies.version(condition)))
                .sorted(Dependencies.ORDER)
                .toList();
        triggers.add(new Triggered(parsed, when, script(body, interpreter)));
    }

    static int flag(Phase phase) {
        return switch (phase) {
            case PRE_TRANSACTION -> DependencyFlags.PRETRANS;
            case PRE_INSTALL -> DependencyFlags.PRE;
            case POST_INSTALL -> DependencyFlags.POST;
            case PRE_UNINSTALL -> DependencyFlags.PREUN;
            case POST_UNINSTALL -> DependencyFlags.POSTUN;
            case POST_TRANSACTION -> DependencyFlags.POSTTRANS;
            case VERIFY -> DependencyFlags.VERIFY;
        };
    }

    private static int flag(Trigger when) {
        return switch (when) {
            case PRE_INSTALL -> DependencyFlags.TRIGGER_PREIN;
            case INSTALL, FILE_INSTALL, TRANSACTION_FILE_INSTALL -> DependencyFlags.TRIGGER_IN;
            case UNINSTALL, FILE_UNINSTALL, TRANSACTION_FILE_UNINSTALL -> DependencyFlags.TRIGGER_UN;
            case POST_UNINSTALL, FILE_POST_UNINSTALL, TRANSACTION_FILE_POST_UNINSTALL -> DependencyFlags.TRIGGER_POSTUN;
        };
    }

    private static List<Tag<?>> bodyAndProgram(Phase phase) {
        return switch (phase) {
            case PRE_TRANSACTION -> List.of(Tag.PRE_TRANS, Tag.PRE_TRANS_PROG);
            case PRE_INSTALL -> List.of(Tag.PRE_IN, Tag.PRE_IN_PROG);
            case POST_INSTALL -> List.of(Tag.POST_IN, Tag.POST_IN_PROG);
            case PRE_UNINSTALL -> List.of(Tag.PRE_UN, Tag.PRE_UN_PROG);
            case POST_UNINSTALL -> List.of(Tag.POST_UN, Tag.POST_UN_PROG);
            case POST_TRANSACTION -> List.of(Tag.POST_TRANS, Tag.POST_TRANS_PROG);
            case VERIFY -> List.of(Tag.VERIFY_SCRIPT, Tag.VERIFY_SCRIPT_PROG);
        };
    }

    private static Table table(Trigger when) {
        return switch (when) {
            case PRE_INSTALL, INSTALL, UNINSTALL, POST_UNINSTALL ->
                new Table(
                        Tag.TRIGGER_SCRIPTS,
                        Tag.TRIGGER_SCRIPT_PROG,
                        Tag.TRIGGER_INDEX,
                        List.of(Tag.TRIGGER_NAME, Tag.TRIGGER_VERSION, Tag.TRIGGER_FLAGS),
                        Optional.empty());
            case FILE_INSTALL, FILE_UNINSTALL, FILE_POST_UNINSTALL ->
                new Table(
                        Tag.FILE_TRIGGER_SCRIPTS,
                        Tag.FILE_TRIGGER_SCRIPT_PROG,
                        Tag.FILE_TRIGGER_INDEX,
                        List.of(Tag.FILE_TRIGGER_NAME, Tag.FILE_TRIGGER_VERSION, Tag.FILE_TRIGGER_FLAGS),
                        Optional.of(Tag.FILE_TRIGGER_PRIORITIES));
            case TRANSACTION_FILE_INSTALL, TRANSACTION_FILE_UNINSTALL, TRANSACTION_FILE_POST_UNINSTALL ->
                new Table(
                        Tag.TRANS_FILE_TRIGGER_SCRIPTS,
                        Tag.TRANS_FILE_TRIGGER_SCRIPT_PROG,
                        Tag.TRANS_FILE_TRIGGER_INDEX,
                        List.of(
                                Tag.TRANS_FILE_TRIGGER_NAME,
                                Tag.TRANS_FILE_TRIGGER_VERSION,
                                Tag.TRANS_FILE_TRIGGER_FLAGS),
                        Optional.of(Tag.TRANS_FILE_TRIGGER_PRIORITIES));
        };
    }

    /** Writes the scriptlet and trigger tags, and adds requirements on their interpreters. */
    void writeTags(HeaderWriter header, Dependencies dependencies) {
        own.forEach((phase, script) -> {
            List<Tag<?>> tags = bodyAndProgram(phase);
            if (!script.body().isEmpty()) header.text(tags.get(0), script.body());
            // Old versions of rpm accept an interpreter without arguments only as a STRING, not as an array.
            header.texts(
                    tags.get(1).number(),
                    script.interpreter().size() == 1 ? EntryType.STRING : EntryType.STRING_ARRAY,
                    script.interpreter());
            require(script, flag(phase), dependencies);
        });
        triggers.forEach(trigger -> require(trigger.script(), 0, dependencies));
        triggers.stream()
                .collect(Collectors.groupingBy(trigger -> table(trigger.when())))
                .forEach((table, list) -> writeTable(header, table, list));
    }

    private static void require(Script script, int phase, Dependencies dependencies) {
        if (script.interpreter().size() > 1) dependencies.requireRpmlib("ScriptletInterpreterArgs", "4.0.3-1");
        if (script.interpreter().get(0).equals("<lua>")) {
            dependencies.requireRpmlib("BuiltinLuaScripts", "4.2.2-1");
        } else {
            dependencies.add(
                    DependencyKind.REQUIRES,
                    Dependency.named(script.interpreter().get(0)),
                    DependencyFlags.INTERPRETER | phase);
        }
    }

    private static void writeTable(HeaderWriter header, Table table, List<Triggered> list) {
        header.texts(
                table.bodies(),
                list.stream().map(trigger -> trigger.script().body()).toList());
        header.texts(
                table.programs(),
                list.stream()
                        .map(trigger -> trigger.script().interpreter().get(0))
                        .toList());
        table.priorities().ifPresent(tag -> header.numbers(tag, list, trigger -> DEFAULT_PRIORITY));
        List<Map.Entry<Dependency, Integer>> conditions = IntStream.range(0, list.size())
                .boxed()
                .flatMap(index -> list.get(index).conditions().stream().map(condition -> Map.entry(condition, index)))
                .sorted(Map.Entry.comparingByKey(Dependencies.ORDER))
                .toList();
        Dependencies.writeTags(
                header, conditions.stream().map(Map.Entry::getKey).toList(), table.conditions());
        header.numbers(table.indexes(), conditions, Map.Entry::getValue);
    }
}
