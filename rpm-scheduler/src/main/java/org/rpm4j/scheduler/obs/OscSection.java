package org.rpm4j.scheduler.obs;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.text.TextFiles;

/** One section of osc's configuration, which is in the dialect of Python's configparser. */
record OscSection(String file, int line, String name, Map<String, String> values) {
    static final OscSection NONE = new OscSection("", 1, "", Map.of());

    private static final int MAX_BYTES = 4 << 20;
    private static final Pattern HEAD = Pattern.compile("\\[(.+)].*");
    private static final Pattern OPTION = Pattern.compile("([^=:]+)[=:](.*)");

    /** Quotes belong to a value, and a comment after it starts with a space and a semicolon. */
    static List<OscSection> read(Path file) throws IOException {
        Map<String, OscSection> sections = new LinkedHashMap<>();
        OscSection current = null;
        String key = null;
        int number = 0;
        for (String line :
                TextFiles.decode(TextFiles.readAtMost(file, MAX_BYTES)).lines().toList()) {
            number++;
            if (line.isBlank() || line.startsWith("#") || line.startsWith(";")) continue;
            Matcher head = HEAD.matcher(line.strip());
            Matcher option = OPTION.matcher(line.strip());
            if (current != null && key != null && Character.isWhitespace(line.charAt(0))) {
                current.values.merge(key, line.strip(), (start, more) -> start + "\n" + more);
            } else if (head.matches()) {
                sections.putIfAbsent(
                        head.group(1), new OscSection(file.toString(), number, head.group(1), new HashMap<>()));
                current = sections.get(head.group(1));
                key = null;
            } else if (current != null && option.matches()) {
                key = option.group(1).strip().toLowerCase(Locale.ROOT);
                current.values.put(
                        key, option.group(2).strip().replaceFirst(" ;.*", "").strip());
            } else {
                throw RpmFormatException.atLine(
                        file.toString(),
                        number,
                        current == null ? "a section such as [general] must come first" : "expected NAME=VALUE");
            }
        }
        return List.copyOf(sections.values());
    }

    String text(String key) {
        return values.getOrDefault(key, "");
    }

    /** Returns the server that the section is about. Without a scheme, that is https. */
    String address() {
        return withoutSlash(Urls.isHttp(name) ? name : "https://" + name);
    }

    /** Returns whether the section is about a server, given by its URL or an alias. */
    boolean isAbout(String server) {
        return !name.equals("general")
                && !server.isEmpty()
                && (address().equals(withoutSlash(server))
                        || Stream.of(text("aliases").split(",", -1))
                                .map(String::strip)
                                .anyMatch(server::equals));
    }

    private static String withoutSlash(String address) {
        return address.replaceFirst("/+$", "");
    }

    /** Omits the values, which may contain passwords. */
    @Override
    public String toString() {
        return file + " [" + name + "]";
    }
}
