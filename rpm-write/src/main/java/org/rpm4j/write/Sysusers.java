package org.rpm4j.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.internal.format.DependencyFlags;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.write.internal.layout.PackedFile;

/** Derives the provides from which rpm 4.19 and later create users and groups before they unpack a package. */
final class Sysusers {
    private static final Pattern FILE = Pattern.compile("/usr/lib/sysusers\\.d/.*\\.conf");
    private static final int MAX_BYTES = 1 << 20;

    /** Marks a provide as generated from a file. */
    private static final int FIND_PROVIDES = 1 << 15;

    private Sysusers() {}

    static void addProvides(Collection<PackedFile> files, Dependencies dependencies, Consumer<String> warnings)
            throws IOException {
        for (PackedFile file : files) {
            if (!file.hasContent() || !FILE.matcher(file.path()).matches()) continue;
            if (file.size() > MAX_BYTES)
                throw new IllegalArgumentException(file.path() + " is too large for a sysusers file");
            ByteArrayOutputStream content = new ByteArrayOutputStream();
            file.content().writeTo(content);
            List<String> lines =
                    content.toString(UTF_8).lines().map(String::strip).toList();
            for (int i = 0; i < lines.size(); i++) {
                if (!lines.get(i).isEmpty()
                        && !lines.get(i).startsWith("#")
                        && !add(lines.get(i).split("\\s+", -1), dependencies))
                    warnings.accept(file.path() + " at line " + (i + 1) + ": rpm creates no user or group from "
                            + Syntax.quote(lines.get(i)));
            }
        }
    }

    private static boolean add(String[] fields, Dependencies dependencies) {
        if (fields.length < 2 || !fields[1].matches("[\\w.$-]+")) return false;
        String name = switch (fields[0]) {
            case "u", "u!" -> "user(" + fields[1] + ")";
            case "g" -> "group(" + fields[1] + ")";
            case "m" -> fields.length < 3 ? "" : "groupmember(" + fields[1] + "/" + fields[2] + ")";
            default -> "";
        };
        if (name.isEmpty()) return false;
        byte[] line = String.join(" ", fields).getBytes(UTF_8);
        // NULs fill the last group of three bytes, because a version cannot hold Base64's "=".
        String encoded = Base64.getEncoder().encodeToString(Arrays.copyOf(line, (line.length + 2) / 3 * 3));
        dependencies.add(DependencyKind.PROVIDES, Dependency.of(name, DependencyFlags.EQUAL, encoded), FIND_PROVIDES);
        if (name.startsWith("user("))
            dependencies.add(DependencyKind.PROVIDES, Dependency.named("group(" + fields[1] + ")"), FIND_PROVIDES);
        return true;
    }
}
