package org.rpm4j.scheduler.obs;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.w3c.dom.Element;

/**
 * The packages of a project that link to another package of the same project. OBS branches them together with that
 * package.
 *
 * @param targets the package at the end of each one's chain of local links
 */
record LocalLinks(Map<String, String> targets) {
    static LocalLinks read(Api api, String project) throws IOException {
        Map<String, String> targets = new TreeMap<>();
        Optional<Element> list = api.find(api.address("?view=info&nofilename=1", "source", project), "sourceinfolist");
        for (Element info : list.map(found -> Api.children(found, "sourceinfo")).orElse(List.of())) {
            // A flavour is listed as a link to its package, and is not a package of its own.
            if (info.getAttribute("package").matches("[^_][^:]*:.*")) continue;
            Api.children(info, "linked").stream()
                    .takeWhile(link -> link.getAttribute("project").equals(project))
                    .forEach(link -> targets.put(info.getAttribute("package"), link.getAttribute("package")));
        }
        return new LocalLinks(targets);
    }

    String mainOf(String name) {
        return targets.getOrDefault(name, name);
    }

    List<String> linksTo(String name) {
        return targets.keySet().stream()
                .filter(link -> mainOf(link).equals(name))
                .toList();
    }
}
