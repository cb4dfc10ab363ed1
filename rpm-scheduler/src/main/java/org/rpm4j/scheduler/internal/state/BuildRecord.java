package org.rpm4j.scheduler.internal.state;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.scheduler.internal.format.JsonFile;

/**
 * The record of a finished build, stored beside its binary packages, or of a passed test.
 *
 * @param sequence the build's place among all that have finished in this output directory, from 1
 * @param level how many levels of dependents it causes to be rebuilt
 * @param rpms the size of each binary package, by file name
 * @param provides the names that its packages turned out to provide
 * @param inputs each file of its build root, with the sequence of the build that made it, 0 for a prebuilt one, or
 *     {@link #UPSTREAM}; format 1 has none
 * @param generated the requirements that were found as it was built
 */
public record BuildRecord(
        String source,
        SourceStamp stamp,
        long sequence,
        int level,
        long millis,
        Map<String, Long> rpms,
        List<String> provides,
        Optional<Map<String, Long>> inputs,
        List<String> generated) {
    public static final long UPSTREAM = -1;
    public static final String FILE = "build.json";

    public static BuildRecord read(Path file) throws IOException {
        Map<String, String> texts = new HashMap<>();
        Map<String, Long> numbers = new HashMap<>();
        Map<String, Long> rpms = new TreeMap<>();
        List<String> provides = new ArrayList<>();
        List<String> generated = new ArrayList<>();
        List<Map<String, Long>> inputs = new ArrayList<>();
        JsonFile.read(file, json -> {
            for (String field = json.field(); field != null; field = json.field()) {
                switch (field) {
                    case "source", "digest", "content" -> texts.put(field, json.string());
                    case "size", "modified", "sequence", "level", "millis" ->
                        numbers.put(field, Math.max(0, json.number()));
                    case "provides" -> provides.addAll(json.strings());
                    case "generated" -> generated.addAll(json.strings());
                    case "inputs" -> {
                        inputs.add(0, new TreeMap<>());
                        for (String name = json.isObject() ? json.field() : null; name != null; name = json.field())
                            inputs.get(0).put(name, json.number());
                    }
                    case "rpms" -> {
                        for (String name = json.isObject() ? json.field() : null; name != null; name = json.field())
                            rpms.put(new File(name).getName(), json.number());
                    }
                    default -> json.skip();
                }
            }
            if (!texts.containsKey("source") || !numbers.containsKey("sequence"))
                throw json.error("this is not the record of a build");
        });
        ToLongFunction<String> number = field -> numbers.getOrDefault(field, 0L);
        return new BuildRecord(
                texts.getOrDefault("source", ""),
                new SourceStamp(
                        texts.getOrDefault("digest", ""),
                        texts.getOrDefault("content", ""),
                        number.applyAsLong("size"),
                        number.applyAsLong("modified")),
                number.applyAsLong("sequence"),
                (int) Math.min(number.applyAsLong("level"), Integer.MAX_VALUE),
                number.applyAsLong("millis"),
                rpms,
                provides,
                inputs.stream().findFirst(),
                generated);
    }

    public void write(Path file) throws IOException {
        Files.writeString(
                file,
                Json.indented(Json.object(
                        "source",
                        source,
                        "digest",
                        stamp.digest(),
                        "content",
                        stamp.content(),
                        "size",
                        stamp.size(),
                        "modified",
                        stamp.modified(),
                        "sequence",
                        sequence,
                        "level",
                        level,
                        "millis",
                        millis,
                        "rpms",
                        rpms,
                        "inputs",
                        inputs.orElseThrow(),
                        "generated",
                        generated,
                        "provides",
                        provides)));
    }

    public BuildRecord with(SourceStamp newStamp, Map<String, Long> known) {
        return new BuildRecord(
                source, newStamp, sequence, level, millis, rpms, provides, Optional.of(known), generated);
    }
}
