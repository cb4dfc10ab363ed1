package org.rpm4j.maven;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.descriptor.MojoDescriptor;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.text.Suggestions;

/** Finds the parameters that Maven would silently drop, because no goal has them. */
final class UnknownParameters {
    /**
     * What to use instead of the parameters of rpm-maven-plugin and rpm-builder, keyed by patterns that do not overlap.
     */
    private static final Map<String, String> HINTS = Map.ofEntries(
            Map.entry("mappings|entries|rulesets|defaultRuleset", "use <files>"),
            Map.entry(
                    "(pre|post)(install|remove|trans)(Script.*)?|verifyScript.*|(before|after)(Installation|Removal|Transaction)",
                    "use <scriptlets>"),
            Map.entry("requires(Pre|Post).*|prereqs|prerequisites", "use <requires> in a <scriptlet>"),
            Map.entry(
                    "defineStatements|repackJars|brpRepackJars|buildRequires|buildrequires|workarea|rpmbuildStage|auto(Requires|Provides)",
                    "remove it, because rpmbuild is not run"),
            Map.entry(
                    "(prepare|install|clean)Script.*", "rpmbuild is not run, so prepare the files in an earlier phase"),
            Map.entry("copyright", "use <license>"),
            Map.entry("needarch|targetArch|architecture", "use <arch> with a name such as x86_64"),
            Map.entry("targetOS|targetVendor|operatingSystem", "remove it; the package is for Linux"),
            Map.entry("icon", "remove it; no icon is stored in the header"),
            Map.entry("projversion", "use <version>"),
            Map.entry("packageName", "use <name>"),
            Map.entry("prefix", "use <prefixes>"),
            Map.entry("keyname|keypath|signature", "use <signKey> and <keyId>"),
            Map.entry("keyPassphrase.*", "use <passphraseServerId>"),
            Map.entry("defaultUsername", "use <defaultOwner>"),
            Map.entry("defaultGroupname", "use <defaultGroup>"),
            Map.entry("defaultFilemode", "use <defaultMode>"),
            Map.entry("defaultDirmode", "use <defaultDirectoryMode>"),
            Map.entry("changelogFile", "use <changelog>"),
            Map.entry("disabled", "use <skip>"),
            Map.entry("copyTo|targetDir", "use <outputDirectory>"),
            Map.entry("versionProperty|releaseProperty", "the properties are rpm4j.version and rpm4j.release"),
            Map.entry("filterWrappers|sourceEncoding|escapeString", "filter files with maven-resources-plugin first"));

    private UnknownParameters() {}

    /** Throws if the configuration of this execution has a parameter that none of its goals takes. */
    static void refuse(MojoExecution execution) {
        List<MojoDescriptor> goals =
                execution.getMojoDescriptor().getPluginDescriptor().getMojos();
        Set<String> known = parametersOf(goals.stream());
        Set<String> shared = namesIn(execution.getPlugin().getConfiguration());
        List<String> problems = new ArrayList<>();
        Set<String> given = new LinkedHashSet<>(shared);
        PluginExecution declared = execution.getPlugin().getExecutionsAsMap().get(execution.getExecutionId());
        if (declared != null) {
            Set<String> own = parametersOf(goals.stream()
                    .filter(goal -> declared.getGoals().contains(goal.getGoal())
                            || goal.getGoal().equals(execution.getGoal())));
            for (String name : namesIn(declared.getConfiguration())) {
                if (given.add(name) && known.contains(name) && !own.contains(name))
                    problems.add("<" + name + "> belongs to a goal that this execution does not run");
            }
        }
        given.stream()
                .filter(name -> !known.contains(name))
                .forEach(name -> problems.add("unknown parameter <" + name + ">" + hintFor(name, known)));
        if (!problems.isEmpty()) throw new IllegalArgumentException(String.join(". ", problems));
    }

    private static String hintFor(String name, Set<String> known) {
        return HINTS.entrySet().stream()
                .filter(hint -> name.matches(hint.getKey()))
                .map(hint -> ": " + hint.getValue())
                .findFirst()
                .orElseGet(() -> Suggestions.didYouMean(name, known));
    }

    private static Set<String> parametersOf(Stream<MojoDescriptor> goals) {
        return goals.flatMap(goal -> goal.getParameterMap().keySet().stream()).collect(Collectors.toSet());
    }

    private static Set<String> namesIn(@Nullable Object configuration) {
        return configuration instanceof Xpp3Dom elements
                ? Stream.of(elements.getChildren())
                        .map(Xpp3Dom::getName)
                        .collect(Collectors.toCollection(LinkedHashSet::new))
                : Set.of();
    }
}
