package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An HTTP or SIP message, which look alike. */
public record Message(String startLine, List<String> headerLines, byte[] bytes) {

    /** The next message of a stream, or nothing at its end. */
    public static Optional<Message> read(InputStream in) throws IOException {
        List<String> lines = new ArrayList<>();
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next >= 0; next = in.read()) {
            if (next != '\n') {
                line.write(next);
                continue;
            }
            String text = line.toString(UTF_8).strip();
            line.reset();
            if (!text.isEmpty()) {
                lines.add(text);
            } else if (!lines.isEmpty()) {
                Message head = new Message(lines.get(0), lines.subList(1, lines.size()), new byte[0]);
                String length = head.header("Content-Length");
                return Optional.of(new Message(
                        head.startLine,
                        head.headerLines,
                        in.readNBytes(length.isEmpty() ? 0 : Integer.parseInt(length))));
            }
        }
        return Optional.empty();
    }

    public static Message of(byte[] whole) {
        return Unchecked.get(() -> read(new ByteArrayInputStream(whole))).orElseThrow();
    }

    public boolean isResponse() {
        return startLine.startsWith("SIP/") || startLine.startsWith("HTTP/");
    }

    public int status() {
        return Integer.parseInt(startLine.split(" ")[1]);
    }

    public List<String> headers(String name) {
        return headerLines.stream()
                .filter(line -> line.regionMatches(true, 0, name + ":", 0, name.length() + 1))
                .map(line -> line.substring(name.length() + 1).strip())
                .toList();
    }

    /** The header's values, joined, or the empty string. */
    public String header(String name) {
        return String.join(",", headers(name));
    }

    /** The entity tag, without its quotes. */
    public String etag() {
        assertThat(header("ETag")).as("%s", this).matches("\"[^\"]+\"");
        return header("ETag").replace("\"", "");
    }

    public long sequence() {
        return Long.parseLong(header("CSeq").split(" ")[0]);
    }

    public String body() {
        return new String(bytes, UTF_8);
    }

    public JsonNode json() {
        return Unchecked.get(() -> new ObjectMapper().readTree(bytes));
    }

    public Xml xml() {
        return new Xml(body());
    }

    /** Each {@code document} of a NOTIFY, as {@code previous>new}. */
    public List<String> changes() {
        return xml().elements("document").stream()
                .map(document -> document.getAttribute("previous-etag") + ">" + document.getAttribute("new-etag"))
                .toList();
    }

    public Message expect(int status) {
        assertThat(status()).as("%s", this).isEqualTo(status);
        return this;
    }

    /** Expects a refusal that names its cause, in a SIP Warning or an HTTP body. */
    public Message expect(int status, String cause) {
        assertThat(expect(status).startLine.startsWith("SIP/") ? header("Warning") : body())
                .contains(cause);
        return this;
    }

    /** Expects a refusal that says when to try again. */
    public Message expectRetryAfter(int status) {
        assertThat(expect(status).header("Retry-After")).as("%s", this).matches("[1-9][0-9]*");
        return this;
    }

    /** Expects 409 with this element of RFC 4825 11. */
    public Message expectConflict(String element, String cause) {
        assertThat(expect(409, cause).header("Content-Type")).isEqualTo("application/xcap-error+xml");
        assertThat(xml().elements(element)).as(body()).hasSize(1);
        return this;
    }

    @Override
    public String toString() {
        return startLine + "\n" + String.join("\n", headerLines) + "\n\n"
                + body().substring(0, Math.min(body().length(), 3000));
    }
}
