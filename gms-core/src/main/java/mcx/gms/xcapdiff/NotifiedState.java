package mcx.gms.xcapdiff;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * What a subscriber has been told. Stored with a line for each document or node: the subscribed URI, the document's
 * own URI if that was a collection, and a state, with tabs between them.
 */
final class NotifiedState {

    /**
     * The state of a document.
     *
     * @param view tells the view that the subscriber had, where it takes patches
     */
    record Version(long document, long number, String etag, String view) {

        static Version parse(String state) {
            String[] parts = state.split(" ", -1);
            return new Version(Long.parseLong(parts[0]), Long.parseLong(parts[1]), parts[2], parts[3]);
        }

        String text() {
            return document + " " + number + " " + etag + " " + view;
        }
    }

    private final Map<String, Map<String, String>> states = new LinkedHashMap<>();

    static NotifiedState parse(String text) {
        NotifiedState known = new NotifiedState();
        text.lines()
                .map(line -> line.split("\t", -1))
                .forEach(fields -> known.put(fields[0], fields[1].isEmpty() ? fields[0] : fields[1], fields[2]));
        return known;
    }

    /** The states under a subscribed URI, by the {@code sel} that they are reported with. */
    Map<String, String> under(String uri) {
        return states.getOrDefault(uri, Map.of());
    }

    Optional<String> get(String uri, String sel) {
        return Optional.ofNullable(under(uri).get(sel));
    }

    void put(String uri, String sel, String state) {
        states.computeIfAbsent(uri, key -> new LinkedHashMap<>()).put(sel, state);
    }

    String text() {
        StringBuilder text = new StringBuilder();
        states.forEach((uri, below) -> below.forEach((sel, state) -> text.append(uri)
                .append('\t')
                .append(sel.equals(uri) ? "" : sel)
                .append('\t')
                .append(state)
                .append('\n')));
        return text.toString();
    }
}
