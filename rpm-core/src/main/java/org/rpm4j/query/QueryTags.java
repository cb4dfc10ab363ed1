package org.rpm4j.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.Operator;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.collect.ComputedList;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.metadata.Scriptlet;

/** The tags of the query language, as rpm shows them: both headers merged, old forms converted, and computed tags. */
final class QueryTags {
    private static final Map<String, String> ALIASES = Map.ofEntries(
            Map.entry("N", "NAME"),
            Map.entry("V", "VERSION"),
            Map.entry("R", "RELEASE"),
            Map.entry("E", "EPOCH"),
            Map.entry("P", "PROVIDENAME"),
            Map.entry("C", "CONFLICTNAME"),
            Map.entry("O", "OBSOLETENAME"),
            Map.entry("REQUIRES", "REQUIRENAME"),
            Map.entry("PROVIDES", "PROVIDENAME"),
            Map.entry("CONFLICTS", "CONFLICTNAME"),
            Map.entry("OBSOLETES", "OBSOLETENAME"),
            Map.entry("RECOMMENDS", "RECOMMENDNAME"),
            Map.entry("SUGGESTS", "SUGGESTNAME"),
            Map.entry("SUPPLEMENTS", "SUPPLEMENTNAME"),
            Map.entry("ENHANCES", "ENHANCENAME"),
            Map.entry("FILEMD5S", "FILEDIGESTS"),
            Map.entry("HDRID", "SHA1HEADER"),
            Map.entry("PKGID", "SIGMD5"),
            Map.entry("SOURCESIGMD5", "SOURCEPKGID"),
            Map.entry("OLDSUGGESTS", "OLDSUGGESTSNAME"),
            Map.entry("OLDENHANCES", "OLDENHANCESNAME"),
            Map.entry("PAYLOADDIGEST", "PAYLOADSHA256"),
            Map.entry("PAYLOADDIGESTALT", "PAYLOADSHA256ALT"),
            Map.entry("PAYLOADDIGESTALGO", "PAYLOADSHA256ALGO"));

    /** The numbers of the tags that {@link #computed} derives and no header stores. */
    private static final Map<String, Integer> COMPUTED = Map.ofEntries(
            Map.entry("ARCHSUFFIX", 5098),
            Map.entry("CONFLICTNEVRS", 5044),
            Map.entry("DBINSTANCE", 1195),
            Map.entry("ENHANCENEVRS", 5061),
            Map.entry("EPOCHNUM", 5019),
            Map.entry("EVR", 5013),
            Map.entry("FILEMIMES", 5117),
            Map.entry("FILENAMES", 5000),
            Map.entry("FILENLINKS", 5045),
            Map.entry("FILEPROVIDE", 5001),
            Map.entry("FILEREQUIRE", 5002),
            Map.entry("FILETRIGGERCONDS", 5086),
            Map.entry("FILETRIGGERTYPE", 5087),
            Map.entry("FSCONTEXTS", 1148),
            Map.entry("HEADERCOLOR", 5017),
            Map.entry("HEADERIMAGE", 61),
            Map.entry("HEADERIMMUTABLE", 63),
            Map.entry("HEADERREGIONS", 64),
            Map.entry("HEADERSIGNATURES", 62),
            Map.entry("INSTFILENAMES", 5040),
            Map.entry("NEVR", 5015),
            Map.entry("NEVRA", 5016),
            Map.entry("NVR", 5014),
            Map.entry("NVRA", 1196),
            Map.entry("OBSOLETENEVRS", 5043),
            Map.entry("ORIGFILENAMES", 5007),
            Map.entry("PROVIDENEVRS", 5042),
            Map.entry("RECOMMENDNEVRS", 5058),
            Map.entry("RECONTEXTS", 1149),
            Map.entry("REQUIRENEVRS", 5041),
            Map.entry("SUGGESTNEVRS", 5059),
            Map.entry("SUPPLEMENTNEVRS", 5060),
            Map.entry("SYSUSERS", 5109),
            Map.entry("TRANSFILETRIGGERCONDS", 5088),
            Map.entry("TRANSFILETRIGGERTYPE", 5089),
            Map.entry("TRIGGERCONDS", 5005),
            Map.entry("TRIGGERTYPE", 5006),
            Map.entry("VERBOSE", 5018));

    private static final int MAGIC_BYTES = 8;

    private QueryTags() {}

    static List<String> names() {
        return Stream.of(StoredTags.names(), ALIASES.keySet().stream(), COMPUTED.keySet().stream())
                .flatMap(names -> names)
                .filter(name -> !name.startsWith("RESERVED"))
                .distinct()
                .sorted()
                .toList();
    }

    static Optional<QueryTag> named(String given) {
        String upper = given.toUpperCase(Locale.ROOT);
        String bare = upper.startsWith("RPMTAG_") ? upper.substring("RPMTAG_".length()) : upper;
        String name = ALIASES.getOrDefault(bare, bare);
        Function<RpmMetadata, List<?>> values = computed(name);
        if (values == null && StoredTags.isKnown(name)) values = rpm -> StoredTags.values(rpm, name);
        return values == null
                ? Optional.empty()
                : Optional.of(new QueryTag(name, COMPUTED.getOrDefault(name, StoredTags.number(name)), values));
    }

    private static @Nullable Function<RpmMetadata, List<?>> computed(String name) {
        return switch (name) {
            case "EPOCHNUM" -> rpm -> List.of(rpm.evr().epoch().orElse(0));
            case "EVR" -> rpm -> List.of(rpm.evr().toString());
            case "NVR" -> rpm -> List.of(nvr(rpm));
            case "NVRA" -> rpm -> List.of(nvr(rpm) + storedArch(rpm));
            case "NEVR" -> rpm -> List.of(rpm.name() + "-" + rpm.evr());
            case "NEVRA" -> rpm -> List.of(rpm.name() + "-" + rpm.evr() + storedArch(rpm));
            case "ARCHSUFFIX" -> rpm -> List.of(rpm.isSource() ? "." + rpm.arch() : storedArch(rpm));
            case "SOURCEPACKAGE" -> rpm -> rpm.isSource() ? List.of(1L) : List.of();
            case "SOURCERPM" ->
                rpm -> rpm.isSource() || rpm.header().contains(Tag.SOURCE_RPM)
                        ? StoredTags.values(rpm, name)
                        : List.of("(none)");
            case "RPMFORMAT" -> rpm -> List.of((long) rpm.formatVersion());
            case "OPENPGP" -> QueryTags::signatures;
            case "LONGSIZE" -> rpm -> valuesOrFallback(rpm, name, "SIZE");
            case "LONGFILESIZES" -> rpm -> valuesOrFallback(rpm, name, "FILESIZES");
            case "LONGSIGSIZE" -> rpm -> valuesOrFallback(rpm, name, "SIGSIZE");
            case "LONGARCHIVESIZE" -> rpm -> rpm.archiveSize().stream().boxed().toList();
            case "PROVIDENAME" -> rpm -> ComputedList.map(provides(rpm), Dependency::name);
            case "PROVIDEFLAGS" ->
                rpm -> ComputedList.map(provides(rpm), provide -> Integer.toUnsignedLong(provide.flags()));
            case "PROVIDEVERSION" -> rpm -> ComputedList.map(provides(rpm), QueryTags::version);
            case "PROVIDENEVRS" -> rpm -> texts(provides(rpm));
            case "REQUIRENEVRS" -> rpm -> texts(rpm.requires());
            case "CONFLICTNEVRS" -> rpm -> texts(rpm.conflicts());
            case "OBSOLETENEVRS" -> rpm -> texts(rpm.obsoletes());
            case "RECOMMENDNEVRS" -> rpm -> texts(rpm.recommends());
            case "SUGGESTNEVRS" -> rpm -> texts(rpm.suggests());
            case "SUPPLEMENTNEVRS" -> rpm -> texts(rpm.supplements());
            case "ENHANCENEVRS" -> rpm -> texts(rpm.enhances());
            case "SYSUSERS" -> QueryTags::systemUsers;
            case "FILENAMES" -> FileTags::paths;
            case "INSTFILENAMES" -> FileTags::installedPaths;
            case "ORIGFILENAMES" -> FileTags::originalPaths;
            case "BASENAMES", "DIRNAMES", "DIRINDEXES" -> rpm -> FileTags.split(rpm, name);
            case "FILENLINKS" ->
                rpm -> ComputedList.map(
                        rpm.files(), file -> (long) file.hardLinks().size());
            case "FILECLASS" -> FileTags::classes;
            case "FILEMIMES" -> FileTags::mediaTypes;
            case "HEADERCOLOR" -> rpm -> List.of(FileTags.color(rpm));
            case "FILEPROVIDE" -> rpm -> FileTags.dependencies(rpm, 'P', rpm.provides());
            case "FILEREQUIRE" -> rpm -> FileTags.dependencies(rpm, 'R', rpm.requires());
            case "TRIGGERTYPE", "FILETRIGGERTYPE", "TRANSFILETRIGGERTYPE" ->
                rpm -> ComputedList.map(
                        triggers(rpm, name), trigger -> trigger.section().replaceFirst(".*trigger", ""));
            case "TRIGGERCONDS", "FILETRIGGERCONDS", "TRANSFILETRIGGERCONDS" ->
                rpm -> ComputedList.map(triggers(rpm, name), trigger -> String.join(", ", texts(trigger.conditions())));
            case "HEADERIMMUTABLE" -> rpm -> rpm.formatVersion() > 3 ? region(rpm) : List.of();
            case "HEADERIMAGE" -> rpm -> rpm.formatVersion() > 3 ? List.of() : region(rpm);
            case "DBINSTANCE" -> rpm -> List.of(rpm.recordNumber().orElse(0));
            case "VERBOSE", "OLDFILENAMES", "FSCONTEXTS", "RECONTEXTS", "HEADERREGIONS", "HEADERSIGNATURES" ->
                rpm -> List.of();
            default -> null;
        };
    }

    private static List<String> texts(List<Dependency> dependencies) {
        return ComputedList.map(dependencies, Dependency::toString);
    }

    /** rpm adds a v3 package's own name to its provides even where the header has it already. */
    private static List<Dependency> provides(RpmMetadata rpm) {
        List<Dependency> provides = new ArrayList<>(rpm.provides());
        int stored = rpm.header().get(Tag.PROVIDE_NAME).map(List::size).orElse(0);
        if (rpm.formatVersion() == 3 && !rpm.isSource() && provides.size() == stored)
            provides.add(Dependency.of(rpm.name(), Operator.EQUAL, rpm.evr()));
        return provides;
    }

    private static String version(Dependency dependency) {
        return dependency.toString().substring(dependency.name().length()).replaceFirst("^( [<>=]+)? ?", "");
    }

    /** Returns the sysusers.d lines that provides such as {@code user(name) = BASE64} carry. */
    private static List<String> systemUsers(RpmMetadata rpm) {
        List<String> lines = new ArrayList<>();
        for (Dependency provide : rpm.provides()) {
            String encoded = version(provide);
            if (provide.name().matches("(user|group|groupmember)\\(.*")
                    && encoded.length() % 4 == 0
                    && encoded.matches("[A-Za-z0-9+/]+"))
                lines.add(new String(Base64.getDecoder().decode(encoded), UTF_8).replace("\0", ""));
        }
        return lines;
    }

    private static List<?> signatures(RpmMetadata rpm) {
        List<?> listed = StoredTags.values(rpm, "OPENPGP");
        if (!listed.isEmpty()) return listed;
        return Stream.of("RSAHEADER", "DSAHEADER", "SIGPGP", "SIGGPG")
                .flatMap(name -> StoredTags.values(rpm, name).stream())
                .filter(ByteBuffer.class::isInstance)
                .map(packet -> Base64.getEncoder().encodeToString(PackageText.bytes((ByteBuffer) packet)))
                .toList();
    }

    private static List<ByteBuffer> region(RpmMetadata rpm) {
        return List.of(rpm.header().bytes().position(MAGIC_BYTES).slice());
    }

    private static String nvr(RpmMetadata rpm) {
        return rpm.name() + "-" + rpm.evr().version() + "-"
                + rpm.evr().release().orElse("");
    }

    private static String storedArch(RpmMetadata rpm) {
        return rpm.header().get(Tag.ARCH).map(arch -> "." + arch).orElse(rpm.isSource() ? ".src" : "");
    }

    private static List<Scriptlet> triggers(RpmMetadata rpm, String tag) {
        String family = tag.substring(0, tag.indexOf("TRIGGER")).toLowerCase(Locale.ROOT) + "trigger";
        return rpm.triggers().stream()
                .filter(trigger -> trigger.section().startsWith(family))
                .toList();
    }

    private static List<?> valuesOrFallback(RpmMetadata rpm, String name, String fallback) {
        List<?> values = StoredTags.values(rpm, name);
        return values.isEmpty() ? StoredTags.values(rpm, fallback) : values;
    }
}
