package org.rpm4j.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.RpmFile;
import org.rpm4j.installed.internal.files.FileStatus;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.repo.internal.files.PackageFile;
import org.rpm4j.version.Evr;

/** The image's users and groups. New ones are added as systemd-sysusers adds them, with numbers from 999 down. */
final class Accounts {
    private static final Pattern FIELD = Pattern.compile("\"([^\"]*+)\"|'([^']*+)'|(\\S++)");
    private static final String NUMBER = "[0-9]{1,10}";
    private static final int SETUID = 04000;
    private static final int SETGID = 02000;
    private static final long LAST_SYSTEM_ID = 999;

    private final RootTree tree;
    private final Collection<String> warnings;
    private final Table users;
    private final Table groups;

    /** /etc/passwd or /etc/group, with its shadow file. */
    private static final class Table {
        final List<String> lines = new ArrayList<>();
        final Map<String, Long> ids = new HashMap<>(Map.of("root", 0L));
        final List<String> added = new ArrayList<>();
        boolean changed;

        Table(String text, String root) {
            text.lines().forEach(lines::add);
            if (lines.isEmpty()) lines.add(root);
            lines.stream()
                    .map(line -> line.split(":", -1))
                    .filter(fields -> fields.length > 2 && fields[2].matches(NUMBER))
                    .forEach(fields -> ids.putIfAbsent(fields[0], Long.parseLong(fields[2])));
        }

        void add(String name, long id, String rest) {
            ids.put(name, id);
            added.add(name);
            lines.add(name + ":x:" + id + ":" + rest);
            changed = true;
        }

        void write(RootTree tree, String path, String shadow, String locked) throws IOException {
            if (!changed) return;
            tree.write(path, 0644, (String.join("\n", lines) + "\n").getBytes(UTF_8));
            if (tree.read(shadow).isPresent())
                tree.write(
                        shadow,
                        0,
                        Stream.concat(tree.text(shadow).lines(), added.stream().map(name -> name + locked))
                                .map(line -> line + "\n")
                                .collect(Collectors.joining())
                                .getBytes(UTF_8));
        }
    }

    Accounts(RootTree tree, Collection<String> warnings) throws IOException {
        this.tree = tree;
        this.warnings = warnings;
        users = new Table(tree.text("/etc/passwd"), "root:x:0:0:root:/root:/bin/sh");
        groups = new Table(tree.text("/etc/group"), "root:x:0:");
    }

    static boolean isName(String name) {
        return name.matches("[A-Za-z_][\\w.-]{0,31}\\$?");
    }

    /**
     * Adds the caller's users, then those of the new sysusers files and the packages' provides, and writes the files
     * that changed.
     */
    void add(Map<String, Long> given, List<RpmFile> packages) throws IOException {
        given.forEach((name, id) -> {
            if (users.ids.containsKey(name)
                    ? !id.equals(users.ids.get(name))
                    : users.ids.containsValue(id) || (!groups.ids.containsKey(name) && groups.ids.containsValue(id)))
                throw new IllegalArgumentException("the image already has the user " + name
                        + " with another number, or another account with the number " + id);
            addUser(List.of("u", name, id.toString(), "-", "/home/" + name, "-"));
        });
        for (String name : given.keySet()) {
            String home = tree.links.follow("/home/" + name);
            if (tree.at(home).isEmpty())
                tree.nodes.put(home, Node.empty(FileStatus.DIRECTORY | 0700, name, name, tree.time, ""));
        }
        List<String> lines = new ArrayList<>();
        // A file in /etc overrides the one of its name in /usr, also if it is the base's.
        Map<String, String> files = new TreeMap<>();
        for (String directory : List.of("/usr/lib/sysusers.d", "/etc/sysusers.d")) {
            for (String path : tree.below(tree.links.follow(directory)).keySet()) {
                if (path.endsWith(".conf")) files.put(path.substring(path.lastIndexOf('/')), path);
            }
        }
        for (String path : tree.list("/etc/sysusers.d")) files.replace(path.substring(path.lastIndexOf('/')), path);
        for (String path : files.values())
            tree.read(path).map(TextFiles::decode).orElse("").lines().forEach(lines::add);
        packages.stream()
                .flatMap(rpm -> rpm.provides().stream())
                .filter(provided -> provided.name().matches("(user|group|groupmember)\\(.*"))
                .flatMap(provided -> provided.evr().stream())
                .map(Evr::toString)
                .filter(text -> text.matches("([A-Za-z0-9+/]{4})++"))
                .forEach(text -> lines.add(new String(Base64.getDecoder().decode(text), UTF_8).replace("\0", "")));
        List<List<String>> entries = lines.stream()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .map(this::fieldsOf)
                .filter(fields -> !fields.isEmpty())
                .toList();
        entries.stream()
                .filter(fields -> fields.get(0).equals("g"))
                .forEach(fields -> addGroup(fields.get(1), fields.get(2)));
        entries.stream()
                .filter(fields -> fields.get(0).startsWith("u"))
                .sorted(Comparator.comparing(
                        fields -> !Character.isDigit(fields.get(2).charAt(0))))
                .forEach(this::addUser);
        entries.stream()
                .filter(fields -> fields.get(0).equals("m"))
                .forEach(fields -> addMember(fields.get(1), fields.get(2)));
        users.write(tree, "/etc/passwd", "/etc/shadow", ":!*:::::::");
        groups.write(tree, "/etc/group", "/etc/gshadow", ":!*::");
    }

    /** Returns the six fields of a sysusers line with "-" for those not set, or none if the line cannot be used. */
    private List<String> fieldsOf(String line) {
        List<String> fields = FIELD.matcher(line)
                .results()
                .map(match -> Objects.requireNonNullElse(
                        match.group(3),
                        match.group().substring(1, Math.max(1, match.group().length() - 1))))
                .map(field -> field.isEmpty() ? "-" : field)
                .collect(Collectors.toCollection(ArrayList::new));
        while (fields.size() < 6) fields.add("-");
        if (fields.get(0).matches("[gm]|u!?")
                && isName(fields.get(1))
                && (!fields.get(0).equals("m") || isName(fields.get(2)))
                && fields.stream().skip(3).noneMatch(field -> field.matches("(?s).*[:\\p{Cntrl}].*"))) return fields;
        warnings.add("no account is made from the sysusers line " + Syntax.quote(line));
        return List.of();
    }

    private long addGroup(String name, String wanted) {
        if (!groups.ids.containsKey(name))
            groups.add(
                    name,
                    wanted.matches(NUMBER) && !groups.ids.containsValue(Long.parseLong(wanted))
                            ? Long.parseLong(wanted)
                            : freeId(),
                    "");
        return requireNonNull(groups.ids.get(name));
    }

    private void addUser(List<String> fields) {
        String name = fields.get(1);
        String[] wanted = fields.get(2).split(":", 2);
        if (users.ids.containsKey(name)) {
            if (wanted.length == 1) addGroup(name, wanted[0]);
            return;
        }
        long gid = wanted.length > 1 && wanted[1].matches(NUMBER)
                ? Long.parseLong(wanted[1])
                : wanted.length > 1 && isName(wanted[1]) ? addGroup(wanted[1], "-") : addGroup(name, wanted[0]);
        long uid = wanted[0].matches(NUMBER) ? Long.parseLong(wanted[0]) : wanted.length == 1 ? gid : freeId();
        users.add(
                name,
                users.ids.containsValue(uid) ? freeId() : uid,
                gid + ":" + orElse(fields.get(3), "") + ":" + orElse(fields.get(4), "/") + ":"
                        + orElse(fields.get(5), "/usr/sbin/nologin"));
    }

    private void addMember(String user, String group) {
        addGroup(group, "-");
        if (!users.ids.containsKey(user)) addUser(List.of("u", user, "-", "-", "-", "-"));
        groups.lines.replaceAll(line -> {
            String members = line.substring(line.lastIndexOf(':') + 1);
            if (!line.startsWith(group + ":") || List.of(members.split(",", -1)).contains(user)) return line;
            groups.changed = true;
            return line + (members.isEmpty() ? "" : ",") + user;
        });
    }

    private static String orElse(String field, String otherwise) {
        return field.equals("-") ? otherwise : field;
    }

    private long freeId() {
        for (long id = LAST_SYSTEM_ID; id > 0; id--) {
            if (!users.ids.containsValue(id) && !groups.ids.containsValue(id)) return id;
        }
        throw new IllegalArgumentException("the packages declare more than " + LAST_SYSTEM_ID + " system accounts");
    }

    long uid(Node node) {
        return idOf(users, "user", node.owner(), node.packaged());
    }

    long gid(Node node) {
        return idOf(groups, "group", node.group(), node.packaged());
    }

    /** Throws unless the image has the {@code USER} or {@code USER:GROUP} that a container is to run as. */
    void requireKnown(String account) {
        String[] names = account.split(":", 2);
        idOf(users, "user", names[0], null);
        if (names.length > 1) idOf(groups, "group", names[1], null);
    }

    private long idOf(Table table, String kind, String name, @Nullable PackageFile packaged) {
        Long id = table.ids.get(name);
        if (id != null) return id;
        if (packaged == null && name.matches(NUMBER)) return Long.parseLong(name);
        if (packaged == null)
            throw new IllegalArgumentException(
                    "the image has no " + kind + " " + Syntax.quote(name) + "; add it with ImageBuilder.addUser");
        warnings.add(packaged.rpm().name() + ": the image has no " + kind + " " + Syntax.quote(name)
                + ", so root gets its files; add it with ImageBuilder.addUser");
        return 0;
    }

    /** Returns a node's permissions. As in rpm, a file that falls to root does not run as root. */
    int permissionsOf(Node node) {
        int bits = node.mode() & 07777;
        if (node.packaged() == null) return bits;
        return bits
                & ~(users.ids.containsKey(node.owner()) ? 0 : SETUID)
                & ~(groups.ids.containsKey(node.group()) ? 0 : SETGID);
    }
}
