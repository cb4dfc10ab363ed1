package org.rpm4j.repo.internal.modules;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.rpm4j.repo.internal.model.FlatList;
import org.rpm4j.version.Evr;
import org.rpm4j.version.Nevra;

/**
 * One build of a module stream.
 *
 * @param artifacts NEVRAs, with their epochs
 * @param requires alternative sets of requirements, each of which maps module names to the accepted streams
 * @param profiles the package names of each profile
 */
public record ModuleBuild(
        String name,
        String stream,
        BigInteger version,
        String context,
        List<Map<String, List<String>>> requires,
        List<String> artifacts,
        List<String> demodularized,
        Map<String, List<String>> profiles) {
    /**
     * Returns whether a stream satisfies a requirement. An empty list accepts every stream, and an entry with a leading
     * dash accepts every stream except that one.
     */
    static boolean accepts(List<String> entries, String stream) {
        return entries.contains(stream)
                || (!entries.contains("-" + stream) && entries.stream().allMatch(entry -> entry.startsWith("-")));
    }

    /** Returns a package's NEVRA as module metadata spells it, which is always with an epoch. */
    public static String artifactOf(Nevra pkg) {
        Evr evr = pkg.evr();
        return pkg.name() + "-" + evr.epoch().orElse(0) + ":" + evr.version() + "-"
                + evr.release().orElse("") + "." + pkg.arch();
    }

    @Override
    public String toString() {
        return name + ":" + stream;
    }

    void flatten(FlatList out) {
        out.add(name, stream, version, context)
                .addEach(requires, out::addMap)
                .addTexts(artifacts)
                .addTexts(demodularized)
                .addMap(profiles);
    }

    static ModuleBuild restore(FlatList in) {
        return new ModuleBuild(
                in.next(),
                in.next(),
                new BigInteger(in.next()),
                in.next(),
                in.nextEach(in::nextMap),
                in.nextTexts(),
                in.nextTexts(),
                in.nextMap());
    }
}
