package org.rpm4j.metadata;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.header.Headers;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.format.DependencyFlags;

/** Reads scriptlets and triggers from their many tags. */
final class Scriptlets {
    private static final List<String> SHELL = List.of("/bin/sh");

    private final Headers headers;
    private final List<Scriptlet> scriptlets = new ArrayList<>();

    private Scriptlets(Headers headers) {
        this.headers = headers;
    }

    static List<Scriptlet> packageScriptlets(Headers headers) {
        Scriptlets reader = new Scriptlets(headers);
        reader.add("pretrans", Tag.PRE_TRANS, Tag.PRE_TRANS_PROG);
        reader.add("pre", Tag.PRE_IN, Tag.PRE_IN_PROG);
        reader.add("post", Tag.POST_IN, Tag.POST_IN_PROG);
        reader.add("preun", Tag.PRE_UN, Tag.PRE_UN_PROG);
        reader.add("postun", Tag.POST_UN, Tag.POST_UN_PROG);
        reader.add("posttrans", Tag.POST_TRANS, Tag.POST_TRANS_PROG);
        reader.add("preuntrans", Tag.PRE_UN_TRANS, Tag.PRE_UN_TRANS_PROG);
        reader.add("postuntrans", Tag.POST_UN_TRANS, Tag.POST_UN_TRANS_PROG);
        reader.add("verifyscript", Tag.VERIFY_SCRIPT, Tag.VERIFY_SCRIPT_PROG);
        return List.copyOf(reader.scriptlets);
    }

    static List<Scriptlet> triggers(Headers headers) {
        Scriptlets reader = new Scriptlets(headers);
        reader.addTriggers(
                "trigger",
                Tag.TRIGGER_SCRIPTS,
                Tag.TRIGGER_SCRIPT_PROG,
                Tag.TRIGGER_INDEX,
                null,
                new DependencyTags(Tag.TRIGGER_NAME, Tag.TRIGGER_FLAGS, Tag.TRIGGER_VERSION));
        reader.addTriggers(
                "filetrigger",
                Tag.FILE_TRIGGER_SCRIPTS,
                Tag.FILE_TRIGGER_SCRIPT_PROG,
                Tag.FILE_TRIGGER_INDEX,
                Tag.FILE_TRIGGER_PRIORITIES,
                new DependencyTags(Tag.FILE_TRIGGER_NAME, Tag.FILE_TRIGGER_FLAGS, Tag.FILE_TRIGGER_VERSION));
        reader.addTriggers(
                "transfiletrigger",
                Tag.TRANS_FILE_TRIGGER_SCRIPTS,
                Tag.TRANS_FILE_TRIGGER_SCRIPT_PROG,
                Tag.TRANS_FILE_TRIGGER_INDEX,
                Tag.TRANS_FILE_TRIGGER_PRIORITIES,
                new DependencyTags(
                        Tag.TRANS_FILE_TRIGGER_NAME, Tag.TRANS_FILE_TRIGGER_FLAGS, Tag.TRANS_FILE_TRIGGER_VERSION));
        return List.copyOf(reader.scriptlets);
    }

    private void add(String section, Tag<String> bodyTag, Tag<List<String>> interpreterTag) {
        Optional<String> body = headers.header().get(bodyTag);
        Optional<List<String>> interpreter = headers.header().get(interpreterTag);
        if (body.isPresent() || interpreter.isPresent()) {
            scriptlets.add(new Scriptlet(
                    section, interpreter.orElse(SHELL), body.orElse(""), List.of(), OptionalLong.empty()));
        }
    }

    private void addTriggers(
            String family,
            Tag<List<String>> bodyTag,
            Tag<List<String>> interpreterTag,
            Tag<List<Long>> indexTag,
            @Nullable Tag<List<Long>> priorityTag,
            DependencyTags conditionTags) {
        List<String> bodies = Columns.list(headers.header(), bodyTag);
        if (bodies.isEmpty()) return;
        List<String> interpreters = Columns.optional(headers, interpreterTag, bodies.size());
        List<Long> priorities = priorityTag == null ? List.of() : Columns.list(headers.header(), priorityTag);
        List<Dependency> conditions = conditionTags.read(headers);
        List<Long> scripts = Columns.required(headers, indexTag, conditions.size());
        Map<Long, List<Dependency>> byScript = new HashMap<>();
        for (int i = 0; i < conditions.size(); i++)
            byScript.computeIfAbsent(scripts.get(i), key -> new ArrayList<>()).add(conditions.get(i));
        for (int i = 0; i < bodies.size(); i++) {
            List<Dependency> scriptConditions = byScript.getOrDefault((long) i, List.of());
            scriptlets.add(new Scriptlet(
                    family
                            + (scriptConditions.isEmpty()
                                    ? ""
                                    : triggerType(scriptConditions.get(0).flags())),
                    interpreters.isEmpty() ? SHELL : List.of(interpreters.get(i)),
                    bodies.get(i),
                    scriptConditions,
                    i < priorities.size() ? OptionalLong.of(priorities.get(i)) : OptionalLong.empty()));
        }
    }

    private static String triggerType(int flags) {
        if ((flags & DependencyFlags.TRIGGER_PREIN) != 0) return "prein";
        if ((flags & DependencyFlags.TRIGGER_IN) != 0) return "in";
        if ((flags & DependencyFlags.TRIGGER_UN) != 0) return "un";
        return (flags & DependencyFlags.TRIGGER_POSTUN) != 0 ? "postun" : "";
    }
}
