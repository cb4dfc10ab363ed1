package org.rpm4j.examples;

import java.io.IOException;
import java.nio.file.Path;
import org.rpm4j.RpmFile;
import org.rpm4j.verify.Keyring;
import org.rpm4j.verify.RpmVerifier;
import org.rpm4j.verify.Verification;

/**
 * Prints a file from a package, but only if a trusted key signed the package. Arguments: a key file or directory, the
 * package, and a path in the package.
 */
public final class AcceptUpload {
    private AcceptUpload() {}

    public static void main(String[] args) throws IOException {
        RpmVerifier verifier = RpmVerifier.of(Keyring.load(Path.of(args[0])));
        try (RpmFile upload = RpmFile.open(Path.of(args[1]))) {
            Verification result = verifier.verify(upload);
            if (result.isVerified()) {
                System.out.write(upload.readFile(args[2]).orElseThrow());
            } else {
                System.out.println("refused: " + result.status());
            }
        }
    }
}
