package org.rpm4j.repo.internal.dnf;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.internal.text.TextFiles;

/** One INI section of dnf.conf, a .repo file or a .module file. */
public record Section(String file, int line, String id, Map<String, String> values) {
    private static final int MAX_BYTES = 4 << 20;
    private static final Set<String> FLAGS = Set.of(
            "enabled",
            "gpgcheck",
            "repo_gpgcheck",
            "skip_if_unavailable",
            "module_hotfixes",
            "sslverify",
            "best",
            "install_weak_deps",
            "obsoletes",
            "allow_vendor_change",
            "allow_downgrade",
            "clean_requirements_on_remove",
            "exclude_from_weak_autodetect",
            "protect_running_kernel");

    /** The lists to which a later file or setting adds, instead of replacing them. */
    private static final Set<String> APPENDED =
            Set.of("exclude", "excludepkgs", "includepkgs", "installonlypkgs", "exclude_from_weak");

    private static final Set<String> NUMBERS = Set.of("priority", "cost");

    /** dnf parses a number up to the first character that is not a digit. */
    private static final Pattern NUMBER = Pattern.compile("[-+]?[0-9]{1,9}(?![0-9])");

    public static Section empty() {
        return new Section("", 1, "main", Map.of());
    }

    public static List<Section> read(Path file) throws IOException {
        return parse(TextFiles.readAtMost(file, MAX_BYTES), file.toString());
    }

    public static List<Section> parse(byte[] bytes, String file) throws RpmFormatException {
        Map<String, Section> sections = new LinkedHashMap<>();
        Map<String, List<String>> current = null;
        Map<String, Map<String, List<String>>> lines = new HashMap<>();
        List<String> value = null;
        int number = 0;
        boolean afterGap = false;
        for (String line : TextFiles.decode(bytes).lines().toList()) {
            number++;
            String text = line.replaceAll("[\\h\\uFEFF\\u200B\\x1A]", " ").strip();
            if (text.isEmpty() || line.startsWith("#") || line.startsWith(";")) {
                afterGap = true;
                continue;
            }
            if (value != null && Character.isWhitespace(line.charAt(0)) && !text.startsWith("[")) {
                // dnf rejects such a file. Treating the line as a continuation would silently lose the option.
                if (afterGap && text.matches("\\w+ *=.*"))
                    throw RpmFormatException.atLine(file, number, "an option must not be indented");
                value.add(text);
            } else if (text.startsWith("[")) {
                int end = text.indexOf(']');
                if (end < 2 || !text.substring(end + 1).matches("\\s*([#;].*)?"))
                    throw RpmFormatException.atLine(file, number, "a section must be written as [NAME]");
                String id = text.substring(1, end);
                sections.putIfAbsent(id, new Section(file, number, id, new HashMap<>()));
                current = lines.computeIfAbsent(id, key -> new HashMap<>());
                value = null;
            } else if (current == null || text.indexOf('=') < 1) {
                throw RpmFormatException.atLine(
                        file,
                        number,
                        current == null ? "a section such as [NAME] must come first" : "expected NAME=VALUE");
            } else {
                value = new ArrayList<>(
                        List.of(text.substring(text.indexOf('=') + 1).strip()));
                current.put(text.substring(0, text.indexOf('=')).strip(), value);
            }
            afterGap = false;
        }
        lines.forEach((id, options) -> options.forEach((key, parts) -> requireNonNull(sections.get(id))
                .values()
                .put(key, String.join("\n", parts).strip().replaceFirst("(?s)^([\"'])(.*)\\1$", "$2"))));
        return List.copyOf(sections.values());
    }

    /** Returns a copy with its variables expanded. As in dnf, the value None means an empty value. */
    public Section expanded(Variables variables) {
        Map<String, String> all = new HashMap<>(values);
        all.replaceAll((key, value) -> value.equals("None") ? "" : variables.expand(value));
        return new Section(file, line, variables.expand(id), all);
    }

    /** Returns a copy in which the options of another section replace this one's. */
    Section overriddenBy(Section other) {
        Map<String, String> all = new HashMap<>(values);
        all.putAll(other.values);
        return new Section(file.isEmpty() ? other.file : file, file.isEmpty() ? other.line : line, id, all);
    }

    /**
     * Returns a copy with the settings of a later file or of a command line. An empty value clears a list, and any
     * other adds to it.
     */
    Section extendedBy(Section other) {
        Section merged = overriddenBy(other);
        other.values.forEach((key, value) -> {
            boolean clears = value.matches("(?s)(,.*)?");
            if (APPENDED.contains(key) && values.containsKey(key) && !clears)
                merged.values.put(key, text(key) + "," + value);
            // These are two names for one list.
            String alias = key.equals("exclude") ? "excludepkgs" : "exclude";
            if (clears && key.matches("exclude(pkgs)?") && !other.values.containsKey(alias))
                merged.values.remove(alias);
        });
        return merged;
    }

    /**
     * Returns a copy in which dnf5's pkg_gpgcheck and gpgcheck_policy are expressed as gpgcheck and repo_gpgcheck. If
     * gpgcheck and pkg_gpgcheck disagree, signatures are checked.
     *
     * @param policy the gpgcheck_policy of [main]. Any value but legacy makes gpgcheck cover the metadata too.
     */
    Section withSignatureAliases(String policy) {
        Map<String, String> all = new HashMap<>(values);
        boolean checks = !text("gpgcheck").matches("(?i)|0|no|false|off");
        if (checks && !policy.matches("|legacy")) all.putIfAbsent("repo_gpgcheck", "1");
        if (!checks && !text("pkg_gpgcheck").isEmpty()) all.put("gpgcheck", text("pkg_gpgcheck"));
        return new Section(file, line, id, all);
    }

    /** Returns a copy that inherits the given options from [main], unless it sets them itself. */
    Section inheriting(Section main, Set<String> inherited) {
        Map<String, String> all = new HashMap<>(main.values);
        all.keySet().retainAll(inherited);
        all.putAll(values);
        return new Section(file, line, id, all);
    }

    /**
     * Returns a copy without malformed boolean and numeric options, which dnf also ignores. A malformed gpgcheck or
     * repo_gpgcheck is treated as enabled, so that a typo never turns off signature checks.
     */
    public Section withoutBadValues(Consumer<String> warnings) {
        Map<String, String> all = new HashMap<>(values);
        for (String key : new TreeSet<>(values.keySet())) {
            try {
                if (FLAGS.contains(key)) flag(key, false);
                if (NUMBERS.contains(key)) number(key, 0);
                if (key.equals("installonly_limit") && !text(key).matches("0|[2-9]|[1-9][0-9]{1,8}|<off>"))
                    throw error(key + " must be 0, or 2 or more");
                if (key.equals("multilib_policy") && !text(key).matches("best|all"))
                    throw error(key + " must be best or all, not " + Syntax.quote(text(key)));
                if (key.equals("group_package_types")
                        && !list(key).stream().allMatch(type -> type.matches("mandatory|default|conditional|optional")))
                    throw error(key + " must list mandatory, default, conditional or optional");
                if (FLAGS.contains(key) && text(key).isEmpty()) all.remove(key);
            } catch (RpmFormatException e) {
                boolean trust = key.endsWith("gpgcheck");
                all.remove(key);
                if (trust) all.put(key, "1");
                warnings.accept(e.getMessage() + (trust ? "; it is taken as 1" : "; the option is ignored"));
            }
        }
        return new Section(file, line, id, all);
    }

    public String text(String key) {
        return values.getOrDefault(key, "");
    }

    public List<String> list(String... keys) {
        return Stream.of(keys)
                .flatMap(key -> Stream.of(text(key).split("[\\s,]+", -1)))
                .filter(item -> !item.isEmpty())
                .toList();
    }

    public boolean flag(String key, boolean otherwise) throws RpmFormatException {
        return switch (text(key).toLowerCase(Locale.ROOT)) {
            case "" -> otherwise;
            case "1", "yes", "true", "on" -> true;
            case "0", "no", "false", "off" -> false;
            default -> throw error(key + " must be 1 or 0, not " + Syntax.quote(text(key)));
        };
    }

    public int number(String key, int otherwise) throws RpmFormatException {
        if (text(key).isEmpty()) return otherwise;
        Matcher number = NUMBER.matcher(text(key));
        if (!number.lookingAt()) throw error(key + " must be a number, not " + Syntax.quote(text(key)));
        return Integer.parseInt(number.group());
    }

    public RpmFormatException error(String reason) {
        return RpmFormatException.atLine(file, line, "[" + id + "]: " + reason);
    }

    boolean isErrorOf(IOException e) {
        return e instanceof RpmFormatException format && format.file().equals(file);
    }

    /** Omits the values, which may contain passwords. */
    @Override
    public String toString() {
        return file + " [" + id + "]";
    }
}
