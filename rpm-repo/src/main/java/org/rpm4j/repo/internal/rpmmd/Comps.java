package org.rpm4j.repo.internal.rpmmd;

import java.io.IOException;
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
    private record Group(Set<String> names, Set<String> listed, Set<Member> members, Set<String> groupIds) {}

    private Comps(String basearch) {
        this.basearch = basearch;
    }

    public static Comps read(List<Document> documents, String basearch, Limits limits) throws IOException {
        Comps comps = new Comps(basearch);
        for (Document document : documents) {
            try (MetadataStream in = document.open(limits)) {
                Xml.read(in, in.name, List.of("comps"), xml -> {
                    while (xml.child(1)) {
                        if (xml.name().matches("group|environment") && comps.applies(xml))
                            comps.readGroup(xml, xml.name().equals("group") ? comps.groups : comps.environments);
                    }
                });
            }
        }
        return comps;
    }

    private boolean applies(Xml xml) {
        return xml.attribute("arch").isEmpty()
                || List.of(xml.attribute("arch").split("[, ]+", -1)).contains(basearch);
    }

    private void readGroup(Xml xml, Map<String, Group> into) throws IOException, XMLStreamException {
        Group group = new Group(new HashSet<>(), new HashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>());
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
        Group earlier = into.putIfAbsent(id, group);
        if (earlier == null) return;
        earlier.names().addAll(group.names());
        // A later repository overrides the entry for a package, and may make it optional.
        earlier.members().removeIf(member -> group.listed().contains(member.name()));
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
            group.listed().add(name);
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
