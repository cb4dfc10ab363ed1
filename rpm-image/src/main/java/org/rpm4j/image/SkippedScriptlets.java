package org.rpm4j.image;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.metadata.Scriptlet;
import org.rpm4j.version.Nevra;

/** Lists the scriptlets and triggers that rpm would have run for a set of changes. */
final class SkippedScriptlets {
    private SkippedScriptlets() {}

    static Map<Nevra, List<Scriptlet>> of(PackageSet packages) {
        List<RpmMetadata> added = List.copyOf(packages.added());
        List<RpmMetadata> removed =
                packages.removed().stream().map(InstalledRecord::rpm).toList();
        List<RpmMetadata> kept =
                packages.kept().stream().map(InstalledRecord::rpm).toList();
        List<RpmMetadata> all = Stream.concat(added.stream(), kept.stream()).toList();
        Map<Nevra, List<Scriptlet>> skipped = new LinkedHashMap<>();
        for (RpmMetadata rpm : added) add(skipped, rpm, "(pre|post)(trans)?", all, removed);
        for (RpmMetadata rpm : removed) add(skipped, rpm, "(pre|post)un(trans)?", List.of(), all);
        for (RpmMetadata rpm : kept) add(skipped, rpm, "", added, removed);
        return skipped;
    }

    private static void add(
            Map<Nevra, List<Scriptlet>> skipped,
            RpmMetadata rpm,
            String sections,
            List<RpmMetadata> installed,
            List<RpmMetadata> erased) {
        List<Scriptlet> own = Stream.concat(
                        rpm.scriptlets().stream()
                                .filter(script -> script.section().matches(sections)),
                        rpm.triggers().stream()
                                .filter(trigger ->
                                        fires(trigger, trigger.section().endsWith("un") ? erased : installed)))
                .toList();
        if (!own.isEmpty()) skipped.put(rpm.nevra(), own);
    }

    private static boolean fires(Scriptlet trigger, List<RpmMetadata> packages) {
        return trigger.conditions().stream()
                .anyMatch(condition -> packages.stream()
                        .anyMatch(rpm -> trigger.section().contains("file")
                                ? rpm.files().stream()
                                        .anyMatch(file -> file.path().startsWith(condition.name()))
                                : condition.matches(rpm.nevra())));
    }
}
