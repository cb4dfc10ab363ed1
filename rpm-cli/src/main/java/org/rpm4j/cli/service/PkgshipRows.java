package org.rpm4j.cli.service;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.io.SerializedString;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.rpm4j.cli.answer.Json;
import org.rpm4j.internal.SourceNames;
import org.rpm4j.repo.Link;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.RpmPackage;

/** An answer in pkgship's form: for each name, its source, version, database and parents. */
final class PkgshipRows implements Json.Value {
    private static final SerializedString ROOT = new SerializedString("[\"root\",null]");

    private final Map<String, Row> rows = new LinkedHashMap<>(256);

    /** A parent is its JSON, made once for all the rows that name it. */
    private record Row(RpmPackage member, Set<SerializedString> parents) {}

    private PkgshipRows() {}

    /** A source has a row only as a root, under its name with {@code _src}. In a reverse answer, so has only what is needed. */
    static PkgshipRows of(Resolution answer, boolean withSources) {
        PkgshipRows table = new PkgshipRows();
        for (RpmPackage root : answer.roots()) {
            if (withSources || !root.isSource()) table.add(root, ROOT);
        }
        Link last = null;
        SerializedString parent = ROOT;
        for (Link link : answer.links()) {
            if (link.kind() == Link.Kind.SOURCE) continue;
            if (last == null || !last.from().equals(link.from()) || last.kind() != link.kind()) {
                parent = parent(link.from(), link.kind() == Link.Kind.BUILD ? "build" : "install");
            } else if (last.to().equals(link.to())) {
                continue;
            }
            table.add(link.to(), parent);
            last = link;
        }
        for (Link link : answer.links()) {
            if (link.kind() == Link.Kind.SOURCE
                    && !answer.isReverse()
                    && !table.rows.containsKey(link.from().name()))
                table.add(link.from(), parent(link.to(), "Subpack"));
        }
        return table;
    }

    /** pkgship answers an unknown binary package with success and an empty row. */
    static Object notFound(String name) {
        return Map.of(
                name,
                List.of(Optional.empty(), Optional.empty(), "NOT FOUND", List.of(List.of("root", Optional.empty()))));
    }

    private static SerializedString parent(RpmPackage member, String relation) {
        StringBuilder json = new StringBuilder(64).append("[\"");
        JsonStringEncoder.getInstance().quoteAsString(member.name(), json);
        return new SerializedString(
                json.append("\",\"").append(relation).append("\"]").toString());
    }

    private void add(RpmPackage member, SerializedString parent) {
        rows.computeIfAbsent(
                        member.isSource() ? member.name() + "_src" : member.name(),
                        key -> new Row(member, new LinkedHashSet<>()))
                .parents
                .add(parent);
    }

    @Override
    public void writeTo(JsonGenerator json) throws IOException {
        json.writeStartObject();
        for (Map.Entry<String, Row> row : rows.entrySet()) {
            RpmPackage member = row.getValue().member;
            String source = member.isSource()
                    ? "source"
                    : SourceNames.of(member.sourceRpm().orElse(""));
            json.writeArrayFieldStart(row.getKey());
            json.writeString(source.isEmpty() ? null : source);
            json.writeString(member.evr().version());
            json.writeString(member.repository().orElse(null));
            json.writeStartArray();
            for (SerializedString parent : row.getValue().parents) json.writeRawValue(parent);
            json.writeEndArray();
            json.writeEndArray();
        }
        json.writeEndObject();
    }
}
