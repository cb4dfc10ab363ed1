package org.rpm4j.repo.internal.rpmmd;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.codec.MetadataStream;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.FlatList;
import org.rpm4j.repo.internal.model.ParseCache;

/**
 * The package groups and environments from the comps.xml of several repositories. Entries with the same id are merged,
 * as in dnf.
 */
public final class Comps {
    private final String basearch;
    private final Map<String, Group> groups = new TreeMap<>();
    private final Map<String, Group> environments = new TreeMap<>();

    /**
     * A package of a group.
     *
     * @param type mandatory, default, conditional or optional
     * @param condition the package that must be installed for this one to be included, or "" if there is none
     */
    public record Member(String name, String type, String condition, boolean basearchOnly) {}

    /** A group or environment. */
    private record Group(
            boolean isEnvironment, String id, Set<String> names, Set<Member> members, Set<String> groupIds) {
        void flatten(FlatList out) {
            out.add(isEnvironment, id)
                    .addTexts(names)
                    .addEach(
                            members,
                            member -> out.add(member.name(), member.type(), member.condition(), member.basearchOnly()))
                    .addTexts(groupIds);
        }

        static Group restore(FlatList in) {
            return new Group(
                    in.nextFlag(),
                    in.next(),
                    new HashSet<>(in.nextTexts()),
                    new LinkedHashSet<>(in.nextEach(() -> new Member(in.next(), in.next(), in.next(), in.nextFlag()))),
                    new LinkedHashSet<>(in.nextTexts()));
        }
    }

    private Comps(String basearch) {
        this.basearch = basearch;
    }

    public static Comps read(List<Document> documents, String basearch, Limits limits) throws IOException {
        Comps comps = new Comps(basearch);
        for (Document document : documents)
            document.parsed()
                    .get(
                            "groups " + basearch,
                            new ParseCache.Codec<>(Group::flatten, Group::restore),
                            () -> comps.parse(document, limits))
                    .forEach(comps::merge);
        return comps;
    }

    private List<Group> parse(Document document, Limits limits) throws IOException {
        List<Group> found = new ArrayList<>();
        try (MetadataStream in = document.open(limits)) {
            Xml.read(in, in.name, List.of("comps"), xml -> {
                while (xml.child(1)) {
                    if (xml.name().matches("group|environment") && applies(xml)) found.add(readGroup(xml));
                }
            });
        }
        return found;
    }

    private boolean applies(Xml xml) {
        return xml.attribute("arch").isEmpty()
                || List.of(xml.attribute("arch").split("[, ]+", -1)).contains(basearch);
    }

    private Group readGroup(Xml xml) throws IOException, XMLStreamException {
        Group group = new Group(
                xml.name().equals("environment"), "", new HashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>());
        String id = "";
        while (xml.child(2)) {
            switch (xml.name()) {
                case "id" -> id = xml.text();
                case "name" -> {
                    if (xml.attribute("lang").isEmpty()) group.names().add(xml.text());
                }
                case "grouplist" -> {
                    while (xml.child(3)) {
                        if (applies(xml)) group.groupIds().add(xml.text());
                    }
                }
                case "packagelist" -> readMembers(xml, group);
                default -> {}
            }
        }
        group.names().add(id);
        return new Group(group.isEnvironment(), id, group.names(), group.members(), group.groupIds());
    }

    private void merge(Group group) {
        Group earlier = (group.isEnvironment() ? environments : groups).putIfAbsent(group.id(), group);
        if (earlier == null) return;
        earlier.names().addAll(group.names());
        // A later repository overrides the entry for a package, and may make it optional.
        Set<String> listed = group.members().stream().map(Member::name).collect(Collectors.toSet());
        earlier.members().removeIf(member -> listed.contains(member.name()));
        earlier.members().addAll(group.members());
        earlier.groupIds().addAll(group.groupIds());
    }

    private void readMembers(Xml xml, Group group) throws IOException, XMLStreamException {
        while (xml.child(3)) {
            if (!applies(xml)) continue;
            String type = xml.attribute("type").isEmpty() ? "default" : xml.attribute("type");
            String condition = xml.attribute("requires");
            boolean basearchOnly = xml.attribute("basearchonly").equalsIgnoreCase("true");
            String name = xml.text();

            group.members().add(new Member(name, type, condition, basearchOnly));
        }
    }

    /**
     * Returns the packages of the groups and environments that match an id, name or glob pattern, or empty if none
     * matches. A leading {@code ^} matches only environments.
     */
    public Optional<List<Member>> membersOf(String request) {
        String pattern = request.replaceFirst("^\\^", "").toLowerCase(Locale.ROOT);
        List<Group> found = Stream.concat(
                        environments.values().stream(),
                        request.startsWith("^") ? Stream.empty() : groups.values().stream())
                .filter(group ->
                        group.names().stream().anyMatch(name -> Glob.matches(pattern, name.toLowerCase(Locale.ROOT))))
                .toList();
        if (found.isEmpty()) return Optional.empty();
        return Optional.of(found.stream()
                .flatMap(group -> Stream.concat(
                        Stream.of(group), group.groupIds().stream().flatMap(id -> Stream.ofNullable(groups.get(id)))))
                .flatMap(group -> group.members().stream())
                .distinct()
                .toList());
    }

    public Set<String> ids() {
        return Stream.concat(groups.keySet().stream(), environments.keySet().stream())
                .collect(Collectors.toSet());
    }
}
