package org.rpm4j.query;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Operator;
import org.rpm4j.header.EntryType;
import org.rpm4j.header.HeaderEntry;
import org.rpm4j.header.HeaderTag;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.ComputedList;
import org.rpm4j.internal.PackageText;
import org.rpm4j.metadata.FileInfo;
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
            Map.entry("FILEMD5S", "FILEDIGESTS"),
            Map.entry("HDRID", "SHA1HEADER"),
            Map.entry("PKGID", "SIGMD5"),
            Map.entry("OLDSUGGESTS", "OLDSUGGESTSNAME"),
            Map.entry("OLDENHANCES", "OLDENHANCESNAME"),
            Map.entry("PAYLOADDIGEST", "PAYLOADSHA256"),
            Map.entry("PAYLOADDIGESTALT", "PAYLOADSHA256ALT"),
            Map.entry("PAYLOADDIGESTALGO", "PAYLOADSHA256ALGO"),
            Map.entry("INSTFILENAMES", "FILENAMES"));
    private static final List<String> KINDS =
            List.of("REQUIRE", "PROVIDE", "CONFLICT", "OBSOLETE", "RECOMMEND", "SUGGEST", "SUPPLEMENT", "ENHANCE");
    private static final Map<String, Integer> MAIN = numbers(Tag.values());
    private static final Map<String, Integer> SIGNATURE = numbers(SignatureTag.values());

    private QueryTags() {}

    private static Map<String, Integer> numbers(List<? extends HeaderTag<?>> tags) {
        Map<String, Integer> numbers = new HashMap<>();
        for (HeaderTag<?> tag : tags) numbers.put(tag.name(), tag.number());
        return numbers;
    }

    static Optional<QueryTag> named(String given) {
        String upper = given.toUpperCase(Locale.ROOT);
        String bare = upper.startsWith("RPMTAG_") ? upper.substring("RPMTAG_".length()) : upper;
        String stem = bare.endsWith("S") ? bare.substring(0, bare.length() - 1) : "";
        String name = KINDS.contains(stem) ? stem + "NAME" : ALIASES.getOrDefault(bare, bare);
        Function<RpmMetadata, List<?>> values = computed(name);
        if (values == null && (MAIN.containsKey(name) || SIGNATURE.containsKey(name)))
            values = rpm -> stored(rpm, name);
        return values == null ? Optional.empty() : Optional.of(new QueryTag(name, values));
    }

    private static @Nullable Function<RpmMetadata, List<?>> computed(String name) {
        if (name.endsWith("NEVRS")) {
            String kind = name.substring(0, name.length() - "NEVRS".length());
            if (!KINDS.contains(kind)) return null;
            if (kind.equals("PROVIDE")) return rpm -> each(provides(rpm), Dependency::toString);
            return rpm -> rpm.header().contains(requireNonNull(MAIN.get(kind + "NAME")))
                    ? each(rpm.dependencies(DependencyKind.valueOf(kind + "S")), Dependency::toString)
                    : List.of();
        }
        return switch (name) {
            case "EPOCHNUM" -> rpm -> List.of(rpm.evr().epoch().orElse(0));
            case "EVR" -> rpm -> List.of(rpm.evr().toString());
            case "NVR" -> rpm -> List.of(nvr(rpm));
            case "NVRA" -> rpm -> List.of(nvr(rpm) + storedArch(rpm));
            case "NEVR" -> rpm -> List.of(rpm.name() + "-" + rpm.evr());
            case "NEVRA" -> rpm -> List.of(rpm.name() + "-" + rpm.evr() + storedArch(rpm));
            case "ARCHSUFFIX" -> rpm -> List.of(rpm.isSource() ? "." + rpm.arch() : storedArch(rpm));
            case "SOURCEPACKAGE" -> rpm -> rpm.isSource() ? List.of(1L) : List.of();
            case "LONGSIZE" -> rpm -> either(rpm, name, "SIZE");
            case "LONGFILESIZES" -> rpm -> either(rpm, name, "FILESIZES");
            case "LONGSIGSIZE" -> rpm -> either(rpm, name, "SIGSIZE");
            case "LONGARCHIVESIZE" -> rpm -> either(rpm, name, "ARCHIVESIZE");
            case "PROVIDENAME" -> rpm -> each(provides(rpm), Dependency::name);
            case "PROVIDEFLAGS" -> rpm -> each(provides(rpm), provide -> Integer.toUnsignedLong(provide.flags()));
            case "PROVIDEVERSION" -> rpm -> each(provides(rpm), QueryTags::version);
            case "FILENAMES" -> rpm -> each(rpm.files(), FileInfo::path);
            case "BASENAMES" ->
                rpm -> each(
                        rpm.files(), file -> file.path().substring(file.path().lastIndexOf('/') + 1));
            case "FILENLINKS" ->
                rpm -> each(rpm.files(), file -> (long) file.hardLinks().size());
            case "FILECLASS" -> rpm -> lookedUp(rpm, Tag.FILE_CLASS, Tag.CLASS_DICT);
            case "FILEMIMES" -> rpm -> lookedUp(rpm, Tag.FILE_MIME_INDEX, Tag.MIME_DICT);
            case "FILEPROVIDE" -> rpm -> fileDependencies(rpm, 'P', rpm.provides());
            case "FILEREQUIRE" -> rpm -> fileDependencies(rpm, 'R', rpm.requires());
            case "TRIGGERTYPE", "FILETRIGGERTYPE", "TRANSFILETRIGGERTYPE" ->
                rpm -> each(triggers(rpm, name), trigger -> trigger.section().replaceFirst(".*trigger", ""));
            case "TRIGGERCONDS", "FILETRIGGERCONDS", "TRANSFILETRIGGERCONDS" ->
                rpm -> each(
                        triggers(rpm, name),
                        trigger -> String.join(", ", each(trigger.conditions(), Dependency::toString)));
            case "VERBOSE" -> rpm -> List.of();
            default -> null;
        };
    }

    private static <A, B> List<B> each(List<A> list, Function<A, B> value) {
        return new ComputedList<>(list.size(), i -> value.apply(list.get(i)));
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

    private static String nvr(RpmMetadata rpm) {
        return rpm.name() + "-" + rpm.evr().version() + "-"
                + rpm.evr().release().orElse("");
    }

    private static String storedArch(RpmMetadata rpm) {
        return rpm.header().get(Tag.ARCH).map(arch -> "." + arch).orElse("");
    }

    private static List<Scriptlet> triggers(RpmMetadata rpm, String tag) {
        String family = tag.substring(0, tag.indexOf("TRIGGER")).toLowerCase(Locale.ROOT) + "trigger";
        return rpm.triggers().stream()
                .filter(trigger -> trigger.section().startsWith(family))
                .toList();
    }

    private static List<String> lookedUp(RpmMetadata rpm, Tag<List<Long>> indexTag, Tag<List<String>> dictionaryTag) {
        List<String> dictionary = rpm.header().get(dictionaryTag).orElse(List.of());
        return each(
                rpm.header().get(indexTag).orElse(List.of()),
                index -> index < dictionary.size() ? dictionary.get(index.intValue()) : "");
    }

    private static List<String> fileDependencies(RpmMetadata rpm, char kind, List<Dependency> dependencies) {
        List<Long> starts = rpm.header().get(Tag.FILE_DEPENDS_X).orElse(List.of());
        List<Long> counts = rpm.header().get(Tag.FILE_DEPENDS_N).orElse(List.of());
        List<Long> references = rpm.header().get(Tag.DEPENDS_DICT).orElse(List.of());
        return new ComputedList<>(rpm.files().size(), file -> {
            if (file >= starts.size() || file >= counts.size()) return "";
            return references.stream()
                    .skip(starts.get(file))
                    .limit(counts.get(file))
                    .filter(reference -> reference >> 24 == kind && (reference & 0xffffff) < dependencies.size())
                    .distinct()
                    .map(reference ->
                            dependencies.get((int) (reference & 0xffffff)).toString())
                    .collect(Collectors.joining(" "));
        });
    }

    private static List<?> either(RpmMetadata rpm, String first, String second) {
        List<?> values = stored(rpm, first);
        return values.isEmpty() ? stored(rpm, second) : values;
    }

    private static List<?> stored(RpmMetadata rpm, String name) {
        Integer main = MAIN.get(name);
        Integer signature = SIGNATURE.get(name);
        Optional<HeaderEntry> found =
                main == null ? Optional.empty() : rpm.header().entry(main);
        if (found.isEmpty() && signature != null) found = rpm.signatureHeader().entry(signature);
        if (found.isEmpty() || found.get().count() == 0) return List.of();
        HeaderEntry entry = found.get();
        if (entry.type().isNumber()) return entry.numbers();
        if (!entry.type().isText()) return List.of(entry.bytes());
        List<String> strings = each(entry.rawStrings(), QueryTags::byLine);
        return entry.type() == EntryType.I18N_STRING ? strings.subList(0, 1) : strings;
    }

    /** Decodes line by line, because the authors of a changelog did not agree on an encoding. */
    private static String byLine(ByteBuffer raw) {
        byte[] bytes = PackageText.bytes(raw);
        StringBuilder text = new StringBuilder(bytes.length);
        int start = 0;
        for (int i = 1; i <= bytes.length; i++) {
            if (i == bytes.length || bytes[i] == '\n') {
                text.append(PackageText.decode(bytes, start, i - start));
                start = i;
            }
        }
        return text.toString();
    }
}
