package org.rpm4j.installed;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.version.Evr;

/**
 * Builds a CycloneDX 1.6 document, with the properties from which trivy and syft take what the format has no field for.
 */
record CycloneDx(Inventory inventory, Instant time) {
    private static final String SUBJECT = "subject";
    private static final String SYSTEM = "operating-system";
    private static final String TRIVY = "aquasecurity:trivy:";

    Map<String, Object> document() {
        Distribution distribution = inventory.distribution();
        List<String> references = new ArrayList<>();
        List<Object> components = new ArrayList<>();
        Map<String, Integer> counts = new HashMap<>();
        for (RpmMetadata rpm : inventory.packages()) {
            String purl = Purls.of(rpm, distribution, true);
            int count = counts.merge(purl, 1, Integer::sum);
            references.add(count == 1 ? purl : purl + "#" + count);
            components.add(component(rpm, purl, references.get(references.size() - 1)));
        }
        if (distribution.isKnown()) components.add(system(distribution));
        Map<String, Object> bom = Json.object(
                "bomFormat",
                "CycloneDX",
                "specVersion",
                "1.6",
                "serialNumber",
                "",
                "version",
                1,
                "metadata",
                metadata(),
                "components",
                components);
        // Unknown dependencies are omitted, because in CycloneDX an empty list means that a package has none.
        if (inventory.dependenciesKnown()) bom.put("dependencies", dependencies(references));
        if (!inventory.complete())
            bom.put("compositions", List.of(Json.object("aggregate", "incomplete", "assemblies", List.of(SUBJECT))));
        bom.put("serialNumber", "urn:uuid:" + Inventory.idOf(bom));
        return bom;
    }

    private Map<String, Object> metadata() {
        return Json.object(
                "timestamp",
                time,
                "tools",
                Json.object(
                        "components",
                        List.of(Json.object(
                                "type", "application", "name", "rpm4j", "version", Inventory.toolVersion()))),
                "component",
                Json.object(
                        "type",
                        inventory.image().isEmpty() ? "application" : "container",
                        "bom-ref",
                        SUBJECT,
                        "name",
                        inventory.subject()));
    }

    private static Map<String, Object> system(Distribution distribution) {
        Map<String, Object> system = Json.object("type", SYSTEM, "bom-ref", SYSTEM, "name", distribution.family());
        if (!distribution.version().isEmpty()) system.put("version", distribution.version());
        system.put(
                "properties",
                properties(Json.object(
                        TRIVY + "Class",
                        "os-pkgs",
                        TRIVY + "Type",
                        distribution.family(),
                        "syft:distro:id",
                        distribution.id(),
                        "syft:distro:versionID",
                        distribution.version(),
                        "syft:distro:name",
                        distribution.name())));
        return system;
    }

    private List<Object> dependencies(List<String> references) {
        List<Object> graph = new ArrayList<>();
        boolean hasSystem = inventory.distribution().isKnown();
        graph.add(Json.object("ref", SUBJECT, "dependsOn", hasSystem ? List.of(SYSTEM) : references));
        if (hasSystem) graph.add(Json.object("ref", SYSTEM, "dependsOn", references));
        List<List<Integer>> needs = inventory.dependencies();
        for (int i = 0; i < references.size(); i++)
            graph.add(Json.object(
                    "ref",
                    references.get(i),
                    "dependsOn",
                    needs.get(i).stream().map(references::get).toList()));
        return graph;
    }

    private Map<String, Object> component(RpmMetadata rpm, String purl, String reference) {
        Map<String, Object> component = Json.object(
                "type",
                "library",
                "bom-ref",
                reference,
                "name",
                rpm.name(),
                "version",
                rpm.evr().toString(),
                "purl",
                purl);
        rpm.vendor()
                .ifPresent(vendor ->
                        component.putAll(Json.object("supplier", Json.object("name", vendor), "publisher", vendor)));
        rpm.summary().ifPresent(summary -> component.put("description", summary));
        rpm.license()
                .ifPresent(license -> component.put(
                        "licenses",
                        List.of(Json.object("license", Json.object("name", license, "acknowledgement", "declared")))));
        component.put("properties", properties(factsOf(rpm)));
        return component;
    }

    private Map<String, Object> factsOf(RpmMetadata rpm) {
        Map<String, Object> facts =
                Json.object("rpm4j:sourceRpm", rpm.sourceRpm().orElse(""));
        Inventory.sourceOf(rpm)
                .ifPresent(source -> facts.putAll(Json.object(
                        TRIVY + "SrcName",
                        source.name(),
                        TRIVY + "SrcVersion",
                        source.evr().version(),
                        TRIVY + "SrcRelease",
                        source.evr().release().orElse(""),
                        TRIVY + "SrcEpoch",
                        epochOf(source.evr()))));
        String module = Inventory.moduleOf(rpm).orElse("");
        facts.put(TRIVY + "Modularitylabel", module);
        facts.put(TRIVY + "PkgID", Inventory.trivyIdOf(rpm));
        Map<String, String> layer = inventory.layerOf(rpm);
        layer.forEach((name, value) -> facts.put(TRIVY + name, value));
        facts.putAll(Json.object(
                "syft:package:type",
                "rpm",
                "syft:package:metadataType",
                "rpm-db-entry",
                "syft:metadata:epoch",
                epochOf(rpm.evr()),
                "syft:metadata:release",
                rpm.evr().release().orElse(""),
                "syft:metadata:sourceRpm",
                Inventory.sourceFileOf(rpm).orElse(""),
                "syft:metadata:modularityLabel",
                module,
                "syft:location:0:layerID",
                layer.getOrDefault("LayerDiffID", "")));
        return facts;
    }

    private static String epochOf(Evr evr) {
        return evr.epoch().isPresent() ? Long.toString(evr.epoch().getAsLong()) : "";
    }

    private static List<Object> properties(Map<String, Object> values) {
        values.values().removeIf(""::equals);
        return Json.array(values.entrySet(), entry -> Json.object("name", entry.getKey(), "value", entry.getValue()));
    }
}
