package org.rpm4j.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rpm4j.RpmFile;
import org.rpm4j.RpmFolder;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.repo.FileConflict;
import org.rpm4j.repo.Problem;
import org.rpm4j.repo.Repodata;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.verify.Keyring;
import org.rpm4j.verify.RpmVerifier;
import org.rpm4j.verify.Status;
import org.rpm4j.verify.Verification;

/** Checks an uploaded package and publishes it. The arguments are the trusted keys, the repository and the upload. */
public final class CheckUpload {
    private CheckUpload() {}

    public static void main(String[] args) throws IOException {
        RpmVerifier verifier = RpmVerifier.of(Keyring.load(Path.of(args[0])));
        Path repository = Files.createDirectories(Path.of(args[1]));
        Path upload = Path.of(args[2]);
        List<String> objections;
        try (RpmFile rpm = RpmFile.open(upload)) {
            objections = objectionsTo(rpm, upload, verifier, repository);
            if (objections.isEmpty()) publish(upload, rpm.nevra().fileName(), repository);
        } catch (RpmFormatException badPackage) {
            objections = List.of(badPackage.reason());
        }
        objections.forEach(objection -> System.out.println("refused: " + objection));
        System.exit(objections.isEmpty() ? 0 : 1);
    }

    private static List<String> objectionsTo(RpmFile rpm, Path upload, RpmVerifier verifier, Path repository)
            throws IOException {
        Verification verification = verifier.verify(rpm);
        if (verification.status() != Status.VERIFIED) return List.of("the package is " + verification.status());

        // The name comes from the package, and is about to become a path.
        String name = rpm.nevra().fileName();
        if (!name.matches("\\w[\\w.+~^-]*")) return List.of("the name is not a plain file name");
        if (Files.exists(repository.resolve(name))) return List.of(name + " is published already");

        Repository uploaded = Repository.open(upload);
        List<Repository> all = new ArrayList<>(List.of(uploaded));
        if (Files.isDirectory(repository.resolve("repodata"))) all.add(Repository.open(repository));
        // install(name) could choose a version that is already published.
        List<Problem> problems =
                Resolver.of(all).installPackages(uploaded.packages()).problems();
        if (!problems.isEmpty()) return problems.stream().map(Problem::message).toList();

        List<String> conflicts = new ArrayList<>();
        for (Path file : RpmFolder.list(repository)) {
            try (RpmFile other = RpmFile.open(file)) {
                if (!other.name().equals(rpm.name()))
                    FileConflict.among(List.of(rpm, other)).forEach(conflict -> conflicts.add(conflict.toString()));
            }
        }
        return conflicts;
    }

    private static void publish(Path upload, String name, Path repository) throws IOException {
        Repodata.Result result = Repodata.edit(repository)
                .add(Files.copy(upload, repository.resolve(name)), name)
                .write();
        System.out.println("published " + name + "; the repository lists " + result.listed());
    }
}
