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
import org.rpm4j.repo.internal.model.FlatList;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.repo.internal.model.ParseCache;
import org.rpm4j.version.Nevra;

/** One advisory from an updateinfo.xml. An empty string means that a value is absent. */
public final class Updateinfo {
    private static final Pattern DATE = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)(?:[ T](\\d\\d:\\d\\d(?::\\d\\d)?))?.*");

    private static final Pattern CVE = Pattern.compile("CVE-[0-9]{4}-[0-9]{4,}");

    public String id = "";
    public String type = "";
    public String title = "";
    public String description = "";
    public String severity = "";
    public Optional<Instant> issued = Optional.empty();
    public String status = "";
    public String message = "";
    public Optional<Instant> updated = Optional.empty();
    public boolean rebootSuggested;
    public boolean restartSuggested;
    public boolean reloginSuggested;
    public final Set<String> cves = new LinkedHashSet<>();
    public final Set<String> bugs = new LinkedHashSet<>();
    public final Set<String> references = new LinkedHashSet<>();
    public final List<Fix> fixes = new ArrayList<>();

    /** A package that fixes the advisory, with the module builds that its collection names. */
    public record Fix(Nevra nevra, List<Stream> modules) {}

    /** A module stream, with the context of one build or "". */
    public record Stream(String module, String stream, String context) {}

    public static List<Updateinfo> read(Document document, Limits limits) throws IOException {
        return document.parsed()
                .get(
                        "advisories",
                        new ParseCache.Codec<>(Updateinfo::flatten, Updateinfo::restore),
                        () -> parse(document, limits));
    }

    private void flatten(FlatList out) {
        out.add(
                id,
                type,
                title,
                description,
                severity,
                status,
                message,
                rebootSuggested,
                restartSuggested,
                reloginSuggested);
        for (Optional<Instant> time : List.of(issued, updated))
            out.add(time.map(known -> Long.toString(known.getEpochSecond())).orElse(""));
        out.addTexts(cves).addTexts(bugs).addTexts(references).addEach(fixes, fix -> {
            Nevra nevra = fix.nevra();
            out.add(
                            nevra.name(),
                            nevra.evr().epoch().orElse(0),
                            nevra.evr().version(),
                            nevra.evr().release().orElse(""),
                            nevra.arch())
                    .addEach(fix.modules(), module -> out.add(module.module(), module.stream(), module.context()));
        });
    }

    private static Updateinfo restore(FlatList in) {
        Updateinfo update = new Updateinfo();
        update.id = in.next();
        update.type = in.next();
        update.title = in.next();
        update.description = in.next();
        update.severity = in.next();
        update.status = in.next();
        update.message = in.next();
        update.rebootSuggested = in.nextFlag();
        update.restartSuggested = in.nextFlag();
        update.reloginSuggested = in.nextFlag();
        update.issued = secondsIn(in.next());
        update.updated = secondsIn(in.next());
        update.cves.addAll(in.nextTexts());
        update.bugs.addAll(in.nextTexts());
        update.references.addAll(in.nextTexts());
        update.fixes.addAll(in.nextEach(() -> {
            PackageDraft draft = new PackageDraft();
            draft.name = in.next();
            draft.epoch = Long.parseLong(in.next());
            draft.version = in.next();
            draft.release = in.next();
            draft.arch = in.next();
            return new Fix(draft.nevra(), in.nextEach(() -> new Stream(in.next(), in.next(), in.next())));
        }));
        return update;
    }

    private static Optional<Instant> secondsIn(String text) {
        return text.isEmpty() ? Optional.empty() : Optional.of(Instant.ofEpochSecond(Long.parseLong(text)));
    }

    private static List<Updateinfo> parse(Document document, Limits limits) throws IOException {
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
        status = xml.attribute("status");
        boolean listsCves = false;
        while (xml.child(2)) {
            switch (xml.name()) {
                case "id" -> id = xml.text();
                case "title" -> title = xml.text();
                case "description" -> description = xml.text();
                case "severity" -> severity = severity(xml.text());
                case "updated" -> updated = time(date(xml));
                case "message" -> message = xml.text();
                case "reboot_suggested", "restart_suggested", "relogin_needed" -> readFlag(xml);
                case "issued" -> issued = time(date(xml));
                case "references" -> {
                    while (xml.child(3)) {
                        String reference = xml.attribute("id").startsWith("CVE-")
                                        || xml.attribute("href").isEmpty()
                                ? xml.attribute("id")
                                : xml.attribute("href");
                        if (!reference.isEmpty()) references.add(reference);
                        listsCves |= xml.attribute("type").equalsIgnoreCase("cve");
                        addCves(xml.attribute("id") + " " + xml.attribute("title") + " " + xml.attribute("href"));
                        if (xml.attribute("type").equals("bugzilla")
                                && !xml.attribute("id").isEmpty()) bugs.add(xml.attribute("id"));
                    }
                }
                case "pkglist" -> {
                    while (xml.child(3)) readCollection(xml);
                }
                default -> {}
            }
        }
        if (id.isEmpty()) throw xml.error("an update has no id");
        addCves(title);
        // A description may also mention CVEs that are not fixed here, so it counts only if the references do not list
        // them.
        if (!listsCves && type.equals("security")) addCves(description);
        return this;
    }

    private void addCves(String text) {
        if (text.contains("CVE-")) CVE.matcher(text).results().forEach(match -> cves.add(match.group()));
    }

    /** Reads a flag. An empty element counts as set, because that is how Red Hat's older files spell it. */
    private void readFlag(Xml xml) throws IOException, XMLStreamException {
        String name = xml.name();
        if (!name.matches("re(boot|start|login)_(suggested|needed)")
                || !xml.text().matches("(?s)|[Tt1].*")) return;
        rebootSuggested |= name.startsWith("reboot");
        restartSuggested |= name.startsWith("restart");
        reloginSuggested |= name.startsWith("relogin");
    }

    private void readCollection(Xml xml) throws IOException, XMLStreamException {
        List<Nevra> packages = new ArrayList<>();
        List<Stream> modules = new ArrayList<>();
        while (xml.child(4)) {
            if (xml.name().equals("module"))
                modules.add(new Stream(xml.attribute("name"), xml.attribute("stream"), xml.attribute("context")));
            if (!xml.name().equals("package")) continue;
            PackageDraft draft = new PackageDraft();
            draft.name = xml.attribute("name");
            draft.epoch = PackageCollector.epoch(xml.attribute("epoch"));
            draft.version = xml.attribute("version");
            draft.release = xml.attribute("release");
            // zypper applies a package without an architecture to all, as it does a noarch one.
            if (!xml.attribute("arch").isEmpty()) draft.arch = xml.attribute("arch");
            while (xml.child(5)) readFlag(xml);
            if (!draft.name.isEmpty() && !draft.version.isEmpty()) packages.add(draft.nevra());
        }
        for (Nevra nevra : packages) fixes.add(new Fix(nevra, modules));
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
