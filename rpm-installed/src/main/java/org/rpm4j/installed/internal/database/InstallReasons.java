package org.rpm4j.installed.internal.database;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.TextFiles;

/** Reads which packages dnf installed only as dependencies. Each is returned as {@code NAME.ARCH}. */
public final class InstallReasons {
    public static final String DNF4_HISTORY = "/var/lib/dnf/history.sqlite";
    public static final String DNF5_STATE = "/usr/lib/sysimage/libdnf5/packages.toml";
    public static final String DNF5_GROUPS = "/usr/lib/sysimage/libdnf5/groups.toml";

    private static final int DONE = 1;
    private static final int REMOVE = 8;

    /** The actions of the old side of a replacement: downgraded, obsoleted, upgraded and reinstalled. */
    private static final Set<Long> REPLACED = Set.of(3L, 5L, 7L, 10L);

    /** The reasons dependency and weak dependency. */
    private static final Set<Long> DEPENDENCY = Set.of(1L, 4L);

    /** An entry of packages.toml, as an inline table or as a section. */
    private static final Pattern ENTRY =
            Pattern.compile("\"([^\"\\s]++)\"(?:\\s*+=\\s*+\\{|])\\s*+reason\\s*+=\\s*+\"([^\"]*+)\"");

    /** The list of a group's installed packages in groups.toml. */
    private static final Pattern MEMBERS = Pattern.compile("\\bpackages\\s*+=\\s*+\\[([^]]*+)]");

    private InstallReasons() {}

    /** Reads dnf 4's history, in which the last finished transaction that touched a package gives its reason. */
    public static Set<String> fromHistory(DatabaseFile file, Optional<DatabaseFile> log) throws IOException {
        SqliteTable tables = new SqliteTable(new SqlitePages(file, log));
        List<RpmFormatException> errors = new ArrayList<>();
        Set<Long> finished = new HashSet<>();
        Map<Long, String> names = new HashMap<>();
        Set<String> dependencies = new HashSet<>();
        // The ninth column of trans is its state.
        tables.scan("trans", errors::add, (id, row) -> {
            if (SqliteTable.number(row.get(8)) == DONE) finished.add(id);
        });
        // rpm(item_id, name, epoch, version, release, arch)
        tables.scan(
                "rpm",
                errors::add,
                (id, row) -> names.put(
                        SqliteTable.number(row.get(0)),
                        SqliteTable.text(row.get(1)) + "." + SqliteTable.text(row.get(5))));
        // trans_item(id, trans_id, item_id, repo_id, action, reason, state)
        tables.scan("trans_item", errors::add, (id, row) -> {
            String name = names.get(SqliteTable.number(row.get(2)));
            long action = SqliteTable.number(row.get(4));
            if (name == null || !finished.contains(SqliteTable.number(row.get(1))) || REPLACED.contains(action)) return;
            if (action != REMOVE && DEPENDENCY.contains(SqliteTable.number(row.get(5)))) dependencies.add(name);
            else dependencies.remove(name);
        });
        if (!errors.isEmpty()) throw errors.get(0);
        return dependencies;
    }

    /** Reads dnf5's system state. A member of an installed group is wanted, whatever its own reason says. */
    public static Set<String> fromState(DatabaseFile file, Optional<DatabaseFile> groups) throws IOException {
        Set<String> members = new HashSet<>();
        if (groups.isPresent())
            MEMBERS.matcher(TextFiles.decode(groups.get().readAll()))
                    .results()
                    .forEach(list -> members.addAll(List.of(list.group(1).split("[\\s,\"']+", -1))));
        List<MatchResult> entries =
                ENTRY.matcher(TextFiles.decode(file.readAll())).results().toList();
        if (entries.isEmpty()) throw new RpmFormatException(file.name(), "it gives the reason of no package");
        return entries.stream()
                .filter(entry -> entry.group(2).matches("(Weak )?Dependency"))
                .map(entry -> entry.group(1))
                .filter(name -> !members.contains(name.replaceFirst("\\.[^.]*$", "")))
                .collect(Collectors.toSet());
    }
}
