package org.rpm4j.service;

/**
 * The result codes of pkgship's JSON response envelope. Clients depend on the numbers; the messages are rpm4j's own.
 */
enum PkgshipCode {
    SUCCESS("2001", "Successful Operation!"),
    BAD_PARAMETER("4001", "A parameter is missing or wrong"),
    UNKNOWN_REPOSITORY("4002", "There is no database with this name"),
    UNKNOWN_PACKAGE("4003", "There is no package with this name"),
    NOT_REMOVED("40051", "The database could not be removed"),
    EMPTY_CONFIG("50001", "The configuration is empty"),
    NOT_WRITTEN("50002", "The catalog could not be changed"),
    BAD_CONFIG("50003", "The configuration is malformed"),
    BAD_DATA("50004", "A database that the configuration names could not be imported"),
    NO_CONFIG("50005", "There is no such configuration, or no database is enabled"),
    UNAVAILABLE("50006", "The service cannot answer now");

    final String number;
    final String message;

    PkgshipCode(String number, String message) {
        this.number = number;
        this.message = message;
    }
}
