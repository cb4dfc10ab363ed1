package org.rpm4j.maven;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.PluginParameterExpressionEvaluator;
import org.codehaus.plexus.component.configurator.expression.ExpressionEvaluationException;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/**
 * Finds the references to properties that are not set. Maven treats an element that holds only such a reference as
 * absent.
 */
final class UnsetProperties {
    private static final Pattern REFERENCE = Pattern.compile("\\$\\{(?!rpm4j\\.(?:version|release)})[^}]+}");

    /** The elements in which a reference may be meant for the shell or for systemd. */
    private static final Set<String> SCRIPTS = Set.of("scripts", "text", "exec");

    private UnsetProperties() {}

    static List<String> find(MavenSession session, MojoExecution execution) {
        PluginExecution declared = execution.getPlugin().getExecutionsAsMap().get(execution.getExecutionId());
        List<String> found = new ArrayList<>();
        if ((declared == null ? execution.getPlugin().getConfiguration() : declared.getConfiguration())
                instanceof Xpp3Dom configuration)
            collect(configuration, new PluginParameterExpressionEvaluator(session, execution), found);
        return found;
    }

    private static void collect(Xpp3Dom element, PluginParameterExpressionEvaluator evaluator, List<String> found) {
        if (SCRIPTS.contains(element.getName())) return;
        REFERENCE
                .matcher(Objects.requireNonNullElse(element.getValue(), ""))
                .results()
                .map(MatchResult::group)
                .filter(reference -> !isSet(reference, evaluator))
                .forEach(reference -> found.add(reference + " is not set"
                        + (reference.equals(element.getValue())
                                ? ", so its <" + element.getName() + "> is ignored"
                                : ", and stays as it is in <" + element.getName() + ">")));
        for (Xpp3Dom child : element.getChildren()) collect(child, evaluator, found);
    }

    private static boolean isSet(String reference, PluginParameterExpressionEvaluator evaluator) {
        try {
            return evaluator.evaluate(reference) != null;
        } catch (ExpressionEvaluationException malformed) {
            return false;
        }
    }
}
