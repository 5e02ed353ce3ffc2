package mcx.gms.sip.container.stack;

import java.util.List;
import java.util.function.Function;
import mcx.gms.sip.container.HeaderValue;
import mcx.gms.sip.container.SipHead;

/** The plain values of a response's headers, by their names. A malformed one is left out. */
record ResponseHeaders(SipHead response) implements Function<String, List<String>> {

    @Override
    public List<String> apply(String name) {
        return response.values(name).stream()
                .filter(value -> Grammar.allows(name, value))
                .map(HeaderValue::toString)
                .toList();
    }
}
