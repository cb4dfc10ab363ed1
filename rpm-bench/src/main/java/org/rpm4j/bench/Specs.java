package org.rpm4j.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes specs.json files to plan. */
final class Specs {
    private static final Pattern NAMES = Pattern.compile("\"Name\": ?\"[^\"]*|\\.rpm(?=\")");

    private Specs() {}

    /** Writes 1,500 sources of five packages each, which need lower-numbered ones. */
    static Path generate(Path file) throws IOException {
        Random random = new Random(1);
        StringJoiner entries = new StringJoiner(",\n", "{\"Repo\":[\n", "]}");
        for (int source = 0; source < 1500; source++) {
            String needs = random.ints(source == 0 ? 0 : 12, 0, Math.max(1, source / 4) * 5)
                    .mapToObj(id -> constraint("p" + id))
                    .collect(Collectors.joining(",", "[", "]"));
            for (int id = source * 5; id < source * 5 + 5; id++) {
                entries.add("{\"Provides\":" + constraint("p" + id) + ",\"SrpmPath\":\"s" + source
                        + "-1-1.src.rpm\",\"RpmPath\":\"p" + id + "-1-1.noarch.rpm\",\"BuildRequires\":" + needs
                        + ",\"TestRequires\":" + needs + ",\"RunTests\":true}");
            }
        }
        return Files.writeString(file, entries.toString());
    }

    private static String constraint(String name) {
        return "{\"Name\":\"" + name + "\",\"Version\":\"\",\"Condition\":\"\",\"SVersion\":\"\",\"SCondition\":\"\"}";
    }

    /** Writes ten copies of the entries, each under names of its own. */
    static Path tenfold(Path specs, Path file) throws IOException {
        String text = Files.readString(specs);
        String entries = text.substring(text.indexOf('[') + 1, text.lastIndexOf(']'));
        try (Writer out = Files.newBufferedWriter(file)) {
            for (int copy = 0; copy < 10; copy++) {
                String mark = "_" + copy;
                out.write(copy == 0 ? "{\"Repo\":[" : ",");
                out.write(NAMES.matcher(entries)
                        .replaceAll(match -> match.group().equals(".rpm") ? mark + "$0" : "$0" + mark));
            }
            out.write("]}");
        }
        return file;
    }

    static Path tenfoldList(Path list, Path file) throws IOException {
        return Files.write(
                file,
                Files.readAllLines(list).stream()
                        .flatMap(name -> IntStream.range(0, 10)
                                .mapToObj(copy -> name.replaceFirst("\\.rpm$", "_" + copy + ".rpm")))
                        .toList());
    }
}
