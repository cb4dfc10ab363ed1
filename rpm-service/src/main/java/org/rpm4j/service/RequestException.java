package org.rpm4j.service;

/** Rejects a request, with a message that is safe to send to any client. */
final class RequestException extends Exception {
    private static final long serialVersionUID = 1;

    final int status;
    final PkgshipCode code;

    /** Creates an error that has HTTP status 200 and its code in the JSON envelope, which is pkgship's convention. */
    RequestException(PkgshipCode code, String detail) {
        this(200, code, detail.isEmpty() ? code.message : code.message + ": " + detail);
    }

    RequestException(int status, PkgshipCode code, String message) {
        super(message, null, false, false);
        this.status = status;
        this.code = code;
    }
}
