package org.rpm4j.maven;

import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rpm4j.write.Phase;
import org.rpm4j.write.RpmBuilder;

/**
 * One {@code <scriptlet>} element of the {@code package} goal. It has a {@code <phase>} named as in a spec file, such
 * as {@code pre}, and a {@code <file>} or a {@code <text>}. {@code <interpreter>} and {@code <requires>}, the packages
 * that it needs, are optional.
 *
 * @since 1.2
 */
public final class ScriptletEntry {
    private static final Map<String, Phase> PHASES = Map.of(
            "pretrans",
            Phase.PRE_TRANSACTION,
            "pre",
            Phase.PRE_INSTALL,
            "post",
            Phase.POST_INSTALL,
            "preun",
            Phase.PRE_UNINSTALL,
            "postun",
            Phase.POST_UNINSTALL,
            "posttrans",
            Phase.POST_TRANSACTION,
            "verify",
            Phase.VERIFY);

    String phase = "";

    @Nullable
    File file;

    String text = "";
    String interpreter = "";
    List<String> requires = List.of();

    /** Creates an empty entry. Maven calls this constructor and then injects the fields. */
    public ScriptletEntry() {}

    static Phase phaseOf(String name) {
        return Words.choose("the phase of a scriptlet", name, PHASES);
    }

    void addTo(Map<Phase, ScriptText> scripts, RpmBuilder builder, UnaryOperator<String> convert) throws IOException {
        Words.items(requires).forEach(dependency -> builder.requires(phaseOf(phase), convert.apply(dependency)));
        if (requires.isEmpty() || file != null || !(text + interpreter).isEmpty())
            scripts.merge(
                    phaseOf(phase),
                    ScriptText.of("the scriptlet " + phase, file, text, interpreter),
                    ScriptText::followedBy);
    }
}
