package mcx.gms.it.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.UUID;
import java.util.stream.Stream;

/**
 * A group of the partner {@code mock}, with its controlling function.
 *
 * @param function gets all that the server sends to that partner
 */
public record PartnerGroup(String id, Call function) {

    public PartnerGroup(SipAgent partner) {
        this("sip:" + UUID.randomUUID() + "@mock.example.net", partner.strays());
    }

    public static String publishId(Message publish) {
        return publish.body().replaceFirst("(?s).*p-id>([^<]+)</.*", "$1");
    }

    /** The next request about this group. Requests that other tests have left behind pass by. */
    public Message next(String method) {
        Message request = Stream.generate(function::next)
                .filter(message -> message.body().contains(id))
                .findFirst()
                .orElseThrow();
        assertThat(request.startLine()).isEqualTo(method + " sip:cf@mock.example.net SIP/2.0");
        assertThat(request.header("P-Asserted-Identity")).isEqualTo("<" + Radio.FUNCTION + ">");
        return request;
    }

    /** Notifies the server of the user's affiliated clients. */
    public void tell(Message subscribe, String user, String publishId, String... clients) {
        function.notify(subscribe, "active;expires=3600")
                .part(Radio.PIDF_TYPE, Radio.pidf(id, user, "expiring-client", publishId, clients))
                .send()
                .expect(200);
    }
}
