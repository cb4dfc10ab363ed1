package org.rpm4j.repo.internal.rpmmd;

import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.codec.MetadataStream;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.version.Nevra;

/** One advisory from an updateinfo.xml. An empty string means that a value is absent. */
public final class Updateinfo {
    private static final Pattern DATE = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)(?:[ T](\\d\\d:\\d\\d(?::\\d\\d)?))?.*");

    public String id = "";
    public String type = "";
    public String title = "";
    public String description = "";
    public String severity = "";
    public Optional<Instant> issued = Optional.empty();
    public final Set<String> references = new LinkedHashSet<>();
    public final List<Fix> fixes = new ArrayList<>();

    /** A package that fixes the advisory. {@code stream} is its module stream, such as {@code nodejs:20}, or "". */
    public record Fix(Nevra nevra, String stream) {}

    public static List<Updateinfo> read(Document document, Limits limits) throws IOException {
        List<Updateinfo> updates = new ArrayList<>();
        try (MetadataStream in = document.open(limits)) {
            Xml.read(in, in.name, List.of("updates"), xml -> {
                while (xml.child(1)) {
                    if (xml.name().equals("update")) updates.add(new Updateinfo().fill(xml));
                }
            });
        }
        return updates;
    }

    private Updateinfo fill(Xml xml) throws IOException, XMLStreamException {
        type = xml.attribute("type");
        while (xml.child(2)) {
            switch (xml.name()) {
                case "id" -> id = xml.text();
                case "title" -> title = xml.text();
                case "description" -> description = xml.text();
                case "severity" -> severity = severity(xml.text());
                case "issued" -> issued = time(date(xml));
                case "references" -> {
                    while (xml.child(3)) {
                        String reference = xml.attribute("id").startsWith("CVE-")
                                        || xml.attribute("href").isEmpty()
                                ? xml.attribute("id")
                                : xml.attribute("href");
                        if (!reference.isEmpty()) references.add(reference);
                    }
                }
                case "pkglist" -> {
                    while (xml.child(3)) readCollection(xml);
                }
                default -> {}
            }
        }
        if (id.isEmpty()) throw xml.error("an update has no id");
        return this;
    }

    private void readCollection(Xml xml) throws IOException, XMLStreamException {
        List<Nevra> packages = new ArrayList<>();
        String stream = "";
        while (xml.child(4)) {
            if (xml.name().equals("module")) stream = xml.attribute("name") + ":" + xml.attribute("stream");
            if (!xml.name().equals("package")) continue;
            PackageDraft draft = new PackageDraft();
            draft.name = xml.attribute("name");
            draft.epoch = PackageCollector.epoch(xml.attribute("epoch"));
            draft.version = xml.attribute("version");
            draft.release = xml.attribute("release");
            draft.arch = xml.attribute("arch");
            if (!draft.name.isEmpty() && !draft.version.isEmpty() && !draft.arch.isEmpty()) packages.add(draft.nevra());
        }
        for (Nevra nevra : packages) fixes.add(new Fix(nevra, stream));
    }

    /** Reads a date. Most generators put it in an attribute, but Google's puts it in a child element. */
    private static String date(Xml xml) throws IOException, XMLStreamException {
        String date = xml.attribute("date");
        return date.isEmpty() && xml.child(3) ? xml.text() : date;
    }

    private static String severity(String text) {
        return text.isEmpty() || text.equalsIgnoreCase("none")
                ? ""
                : text.substring(0, 1).toUpperCase(Locale.ROOT)
                        + text.substring(1).toLowerCase(Locale.ROOT);
    }

    private static Optional<Instant> time(String text) {
        if (text.matches("[0-9]{1,11}")) return Optional.of(Instant.ofEpochSecond(Long.parseLong(text)));
        Matcher date = DATE.matcher(text);
        try {
            return date.matches()
                    ? Optional.of(LocalDateTime.parse(
                                    date.group(1) + "T" + Objects.requireNonNullElse(date.group(2), "00:00"))
                            .toInstant(ZoneOffset.UTC))
                    : Optional.empty();
        } catch (DateTimeException impossible) {
            return Optional.empty();
        }
    }
}
