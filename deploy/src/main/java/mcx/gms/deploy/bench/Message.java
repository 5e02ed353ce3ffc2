package mcx.gms.deploy.bench;

/** An HTTP or SIP message that has arrived, searched and never parsed, so that the generator costs little. */
record Message(String text) {

    boolean isResponse() {
        return text.startsWith("SIP/") || text.startsWith("HTTP/");
    }

    int status() {
        int start = text.indexOf(' ') + 1;
        return Integer.parseInt(text, start, start + 3, 10);
    }

    /** The first value of a header that is spelt like this, or the empty string. */
    String header(String name) {
        int found = text.indexOf("\r\n" + name + ": ");
        int start = found + name.length() + 4;
        return found < 0 ? "" : text.substring(start, text.indexOf('\r', start));
    }

    long sequence() {
        String value = header("CSeq");
        return Long.parseLong(value, 0, value.indexOf(' '), 10);
    }

    /** A success counts only if its content is as it should be. */
    Outcome endingIf(boolean rightContent) {
        return ending() == Outcome.DONE && !rightContent ? Outcome.FAILED : ending();
    }

    Outcome ending() {
        if (status() / 100 == 2) {
            return Outcome.DONE;
        }
        return status() == 503 && !header("Retry-After").isEmpty() ? Outcome.REFUSED : Outcome.FAILED;
    }
}
