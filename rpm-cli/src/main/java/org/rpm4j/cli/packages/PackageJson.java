package org.rpm4j.cli.packages;

import java.util.Map;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.metadata.PackageSignature;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.metadata.Scriptlet;
import org.rpm4j.repo.internal.json.Json;

/** Converts a package to the JSON object that {@code query --json} prints. */
final class PackageJson {
    private PackageJson() {}

    static Map<String, Object> of(RpmMetadata rpm) {
        Map<String, Object> json = Json.object(
                "file",
                rpm.location(),
                "nevra",
                rpm.nevra(),
                "name",
                rpm.name(),
                "epoch",
                rpm.evr().epoch(),
                "version",
                rpm.evr().version(),
                "release",
                rpm.evr().release(),
                "arch",
                rpm.arch(),
                "format",
                rpm.formatVersion(),
                "source",
                rpm.sourceRpm(),
                "summary",
                rpm.summary(),
                "description",
                rpm.description(),
                "group",
                rpm.group(),
                "license",
                rpm.license(),
                "url",
                rpm.url(),
                "vendor",
                rpm.vendor(),
                "packager",
                rpm.packager(),
                "distribution",
                rpm.distribution(),
                "buildTime",
                rpm.buildTime(),
                "buildHost",
                rpm.buildHost(),
                "installedSize",
                rpm.installedSize(),
                "fileDigestAlgorithm",
                rpm.fileDigestAlgorithm());
        for (DependencyKind kind : DependencyKind.values()) json.put(Json.word(kind), rpm.dependencies(kind));
        json.put(
                "files",
                Json.array(
                        rpm.files(),
                        file -> Json.object(
                                "path",
                                file.path(),
                                "type",
                                file.type(),
                                "size",
                                file.size(),
                                "mode",
                                "0" + Integer.toOctalString(file.mode()),
                                "owner",
                                file.owner(),
                                "group",
                                file.group(),
                                "modified",
                                file.modified(),
                                "digest",
                                file.digest(),
                                "linkTarget",
                                file.linkTarget(),
                                "config",
                                file.isConfig(),
                                "doc",
                                file.isDoc(),
                                "license",
                                file.isLicense(),
                                "ghost",
                                file.isGhost())));
        json.put("signatures", Json.array(rpm.signatures(), PackageJson::signature));
        json.put("scriptlets", Json.array(rpm.scriptlets(), PackageJson::script));
        json.put("triggers", Json.array(rpm.triggers(), PackageJson::script));
        json.put(
                "changelog",
                Json.array(
                        rpm.changelog(),
                        entry -> Json.object("time", entry.time(), "author", entry.author(), "text", entry.text())));
        return json;
    }

    private static Object signature(PackageSignature signature) {
        return Json.object(
                "keyId",
                signature.keyId(),
                "fingerprint",
                signature.fingerprint(),
                "keyAlgorithm",
                signature.keyAlgorithm(),
                "hashAlgorithm",
                signature.hashAlgorithm(),
                "time",
                signature.time(),
                "coversPayload",
                signature.coversPayload());
    }

    private static Object script(Scriptlet script) {
        return Json.object(
                "section",
                script.section(),
                "interpreter",
                script.interpreter(),
                "conditions",
                script.conditions(),
                "body",
                script.body());
    }
}
