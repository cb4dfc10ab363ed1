package org.rpm4j.repo.internal.modules;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;

/**
 * One build of a module stream.
 *
 * @param artifacts NEVRAs, with their epochs
 * @param requires alternative sets of requirements, each of which maps module names to the accepted streams
 */
public record ModuleBuild(
        String name,
        String stream,
        BigInteger version,
        List<Map<String, List<String>>> requires,
        List<String> artifacts,
        List<String> demodularized) {
    /**
     * Returns whether a stream satisfies a requirement. An empty list accepts every stream, and an entry with a leading
     * dash accepts every stream except that one.
     */
    static boolean accepts(List<String> entries, String stream) {
        return entries.contains(stream)
                || (!entries.contains("-" + stream) && entries.stream().allMatch(entry -> entry.startsWith("-")));
    }

    @Override
    public String toString() {
        return name + ":" + stream;
    }
}
