package org.rpm4j.installed;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.internal.json.Json;

/** Builds an SPDX 2.3 document. trivy tells the kinds of elements apart by the prefixes of their ids. */
record Spdx(Inventory inventory, Instant time) {
    private static final String DOCUMENT = "SPDXRef-DOCUMENT";
    private static final String SYSTEM = "SPDXRef-OperatingSystem";
    private static final String UNKNOWN = "NOASSERTION";

    Map<String, Object> document() {
        boolean image = !inventory.image().isEmpty();
        String subject = image ? "SPDXRef-ContainerImage" : "SPDXRef-Filesystem";
        Distribution distribution = inventory.distribution();
        List<Object> packages =
                new ArrayList<>(List.of(element(subject, inventory.subject(), "", image ? "CONTAINER" : "OTHER")));
        List<Object> relationships = new ArrayList<>(List.of(relationship(DOCUMENT, "DESCRIBES", subject)));
        if (distribution.isKnown()) {
            packages.add(element(SYSTEM, distribution.family(), distribution.version(), "OPERATING_SYSTEM"));
            relationships.add(relationship(subject, "CONTAINS", SYSTEM));
        }
        SpdxLicenses licenses = new SpdxLicenses();
        List<List<Integer>> needs = inventory.dependenciesKnown()
                ? inventory.dependencies()
                : Collections.nCopies(inventory.packages().size(), List.of());
        for (int i = 0; i < needs.size(); i++) {
            packages.add(packageOf(i, licenses));
            relationships.add(relationship(distribution.isKnown() ? SYSTEM : subject, "CONTAINS", idOf(i)));
            for (int needed : needs.get(i)) relationships.add(relationship(idOf(i), "DEPENDS_ON", idOf(needed)));
        }
        Map<String, Object> document = Json.object(
                "spdxVersion",
                "SPDX-2.3",
                "dataLicense",
                "CC0-1.0",
                "SPDXID",
                DOCUMENT,
                "name",
                inventory.subject(),
                "documentNamespace",
                "",
                "creationInfo",
                Json.object("created", time, "creators", List.of(tool())));
        if (!inventory.complete())
            document.put("comment", "This list is incomplete, because some records of the rpm database are damaged.");
        document.putAll(Json.object(
                "packages",
                packages,
                "relationships",
                relationships,
                "hasExtractedLicensingInfos",
                licenses.declarations()));
        document.put("documentNamespace", "urn:uuid:" + Inventory.idOf(document));
        return document;
    }

    private static String tool() {
        return "Tool: rpm4j-" + Inventory.toolVersion();
    }

    private static String idOf(int position) {
        return "SPDXRef-Package-" + (position + 1);
    }

    private static Map<String, Object> element(String id, String name, String version, String purpose) {
        Map<String, Object> element = Json.object("SPDXID", id, "name", name);
        if (!version.isEmpty()) element.put("versionInfo", version);
        element.putAll(Json.object(
                "supplier",
                UNKNOWN,
                "downloadLocation",
                UNKNOWN,
                "filesAnalyzed",
                false,
                "primaryPackagePurpose",
                purpose));
        return element;
    }

    private Map<String, Object> packageOf(int position, SpdxLicenses licenses) {
        RpmMetadata rpm = inventory.packages().get(position);
        Map<String, Object> element =
                element(idOf(position), rpm.name(), rpm.evr().toString(), "LIBRARY");
        rpm.vendor().ifPresent(vendor -> element.put("supplier", "Organization: " + vendor));
        rpm.summary().ifPresent(summary -> element.put("summary", summary));
        Inventory.sourceOf(rpm)
                .ifPresent(source ->
                        element.put("sourceInfo", "built package from: " + source.name() + " " + source.evr()));
        element.putAll(Json.object(
                "licenseConcluded",
                UNKNOWN,
                "licenseDeclared",
                rpm.license().map(licenses::expressionOf).orElse(UNKNOWN),
                "externalRefs",
                List.of(Json.object(
                        "referenceCategory",
                        "PACKAGE-MANAGER",
                        "referenceType",
                        "purl",
                        "referenceLocator",
                        Purls.of(rpm, inventory.distribution(), true)))));
        Map<String, String> facts = new LinkedHashMap<>(inventory.layerOf(rpm));
        facts.put("PkgID", Inventory.trivyIdOf(rpm));
        element.put(
                "annotations",
                Json.array(
                        facts.entrySet(),
                        entry -> Json.object(
                                "annotator",
                                tool(),
                                "annotationDate",
                                time,
                                "annotationType",
                                "OTHER",
                                "comment",
                                entry.getKey() + ": " + entry.getValue())));
        return element;
    }

    private static Map<String, Object> relationship(String from, String type, String to) {
        return Json.object("spdxElementId", from, "relationshipType", type, "relatedSpdxElement", to);
    }
}
