package org.rpm4j.maven;

import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rpm4j.write.RpmBuilder;
import org.rpm4j.write.Trigger;

/**
 * One {@code <trigger>} element of the {@code package} goal. {@code <type>} is named as in a spec file, such as
 * {@code triggerin}. {@code <conditions>} lists packages or, for a file trigger, directories. It has a {@code <file>}
 * or a {@code <text>}, and optionally an {@code <interpreter>}.
 *
 * @since 1.2
 */
public final class TriggerEntry {
    private static final Map<String, Trigger> TYPES = Map.of(
            "triggerprein",
            Trigger.PRE_INSTALL,
            "triggerin",
            Trigger.INSTALL,
            "triggerun",
            Trigger.UNINSTALL,
            "triggerpostun",
            Trigger.POST_UNINSTALL,
            "filetriggerin",
            Trigger.FILE_INSTALL,
            "filetriggerun",
            Trigger.FILE_UNINSTALL,
            "filetriggerpostun",
            Trigger.FILE_POST_UNINSTALL,
            "transfiletriggerin",
            Trigger.TRANSACTION_FILE_INSTALL,
            "transfiletriggerun",
            Trigger.TRANSACTION_FILE_UNINSTALL,
            "transfiletriggerpostun",
            Trigger.TRANSACTION_FILE_POST_UNINSTALL);

    String type = "";
    List<String> conditions = List.of();

    @Nullable
    File file;

    String text = "";
    String interpreter = "";

    /** Creates an empty entry. Maven calls this constructor and then injects the fields. */
    public TriggerEntry() {}

    void addTo(RpmBuilder builder, UnaryOperator<String> convert, Consumer<String> warnings) throws IOException {
        ScriptText script = ScriptText.of("the trigger " + type, file, text, interpreter);
        RpmMacros.warnOf("A trigger", script.body(), warnings);
        builder.trigger(
                Words.choose("the type of a trigger", type, TYPES),
                Words.items(conditions).stream().map(convert).toList(),
                script.body(),
                script.words());
    }
}
