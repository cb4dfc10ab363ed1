package org.rpm4j.repo.internal.model;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The module settings of a system.
 *
 * @param platform the stream of the platform module, or "" if it is not known
 * @param streams the enabled stream of each module; "" for a disabled module
 * @param defaults the files of modules.defaults.d, which override the repositories' defaults
 * @param failSafe dnf's copies of the metadata of enabled streams, for when no repository has it
 */
public record ModuleState(
        String platform, Map<String, String> streams, List<Document> defaults, List<Document> failSafe) {
    public static final ModuleState NONE = new ModuleState("", Map.of(), List.of(), List.of());

    /** Returns a copy in which the values that another state sets replace this one's. */
    public ModuleState overriddenBy(ModuleState other) {
        Map<String, String> all = new TreeMap<>(streams);
        all.putAll(other.streams);
        return new ModuleState(
                other.platform.isEmpty() ? platform : other.platform,
                all,
                other.defaults.isEmpty() ? defaults : other.defaults,
                other.failSafe.isEmpty() ? failSafe : other.failSafe);
    }

    public ModuleState withPlatform(String other) {
        return other.isEmpty() ? this : new ModuleState(other, streams, defaults, failSafe);
    }
}
