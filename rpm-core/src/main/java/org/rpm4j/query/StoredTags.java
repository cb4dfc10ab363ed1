package org.rpm4j.query;

import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rpm4j.header.EntryType;
import org.rpm4j.header.HeaderEntry;
import org.rpm4j.header.HeaderTag;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.collect.ComputedList;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.metadata.RpmMetadata;

/** The tags of the main and signature headers, under the names and numbers that they have once rpm has merged them. */
final class StoredTags {
    private static final Map<String, Integer> MAIN = numbers(Tag.values());
    private static final Map<String, Integer> SIGNATURE = numbers(SignatureTag.values());

    /** The numbers that signature tags get in the merged header, where those differ. */
    private static final Map<String, Integer> RENUMBERED = Map.of(
            "SIGSIZE",
            257,
            "SIGPGP",
            259,
            "SIGMD5",
            261,
            "SIGGPG",
            262,
            "ARCHIVESIZE",
            1046,
            "FILESIGNATURES",
            5090,
            "FILESIGNATURELENGTH",
            5091);

    private static final int FIRST_TAG = 100;

    private StoredTags() {}

    private static Map<String, Integer> numbers(List<? extends HeaderTag<?>> tags) {
        Map<String, Integer> numbers = new HashMap<>();
        for (HeaderTag<?> tag : tags) numbers.put(tag.name(), tag.number());
        return numbers;
    }

    static boolean isKnown(String name) {
        return MAIN.containsKey(name) || SIGNATURE.containsKey(name);
    }

    /** Returns the number of a known tag in the merged header. */
    static int number(String name) {
        return RENUMBERED.getOrDefault(name, MAIN.getOrDefault(name, SIGNATURE.getOrDefault(name, 0)));
    }

    static Stream<String> names() {
        return Stream.concat(MAIN.keySet().stream(), SIGNATURE.keySet().stream());
    }

    /** Returns a tag's values; for a translatable tag, only the untranslated string. */
    static List<?> values(RpmMetadata rpm, String name) {
        return entry(rpm, name)
                .map(entry ->
                        entry.type() == EntryType.I18N_STRING ? values(entry).subList(0, 1) : values(entry))
                .orElse(List.of());
    }

    /**
     * Finds a tag's entry in either header. The main header takes precedence, since only it is signed. For format v6,
     * ARCHIVESIZE is not read from the signature header, because the main header stores that size in the PAYLOADSIZEALT
     * tag.
     */
    private static Optional<HeaderEntry> entry(RpmMetadata rpm, String name) {
        Integer main = MAIN.get(name);
        Integer signature = SIGNATURE.get(name);
        Optional<HeaderEntry> found =
                main == null ? Optional.empty() : rpm.header().entry(main);
        if (found.isEmpty() && signature != null && !(name.equals("ARCHIVESIZE") && rpm.formatVersion() >= 6))
            found = rpm.signatureHeader().entry(signature);
        return found.filter(entry -> entry.count() > 0);
    }

    private static List<?> values(HeaderEntry entry) {
        if (entry.type().isNumber()) return entry.numbers();
        return entry.type().isText()
                ? ComputedList.map(entry.rawStrings(), StoredTags::decodeByLine)
                : List.of(entry.bytes());
    }

    /** Returns every tag that the package stores, by its number in the merged header, with all its translations. */
    static Collection<QueryTag> all(RpmMetadata rpm) {
        SortedMap<Integer, QueryTag> tags = new TreeMap<>();
        SIGNATURE.forEach((name, number) -> entry(rpm, name)
                .filter(entry -> !name.startsWith("RESERVED"))
                .ifPresent(entry -> tags.put(number(name), new QueryTag(name, number(name), any -> values(entry)))));
        for (int number : rpm.header().tags()) {
            if (number < FIRST_TAG) continue;
            HeaderEntry entry = rpm.header().entry(number).orElseThrow();
            String name = Tag.of(number).map(Tag::name).orElse("[" + number + "]");
            if (entry.count() > 0) tags.put(number, new QueryTag(name, number, any -> values(entry)));
        }
        return tags.values();
    }

    /** Decodes line by line, because one changelog can mix UTF-8 and Latin-1 lines. */
    private static String decodeByLine(ByteBuffer raw) {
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
