package org.rpm4j.repo.internal.model;

import java.util.List;
import java.util.Map;

/**
 * The configured properties of the target system. An empty string means that a value is not set.
 *
 * @param streams the enabled stream of each module; empty for a disabled module
 * @param installOnly additional capabilities whose providers can be installed in several versions (dnf's
 *     installonlypkgs)
 * @param best whether a request fails instead of falling back to an older version (dnf's best)
 */
public record Machine(
        String arch, String platform, Map<String, String> streams, List<String> installOnly, boolean best) {
    public static final Machine UNKNOWN = new Machine("", "", Map.of(), List.of(), false);

    /**
     * Returns whether any property is set. This avoids comparing with {@link #UNKNOWN}, because bootstrapping a
     * record's generated {@code equals} takes longer than a typical query.
     */
    public boolean isKnown() {
        return best || !arch.isEmpty() || !platform.isEmpty() || !streams.isEmpty() || !installOnly.isEmpty();
    }
}
