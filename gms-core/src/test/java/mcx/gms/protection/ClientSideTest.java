package mcx.gms.protection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Bytes;
import mcx.gms.mikey.Key;
import mcx.gms.peer.BodyPart;
import org.junit.jupiter.api.Test;

/** What a client takes from the server, and what it does not. */
class ClientSideTest {
    private static final String XML = "<presence entity=\"sip:alice@example.com\"/>";
    private static final List<BodyPart> CLEAR = List.of(BodyPart.of("application/pidf+xml", XML));

    private final ClientKey key = newKey();
    private final List<BodyPart> sealed = XmlProtection.seal(CLEAR, key);

    @Test
    void itOpensWhatTheServerHasSealed() {
        assertThat(ClientSide.open(sealed, key)).isEqualTo(CLEAR);
    }

    @Test
    void itRefusesABodyThatIsNotSignedOrNotEncrypted() {
        assertThatThrownBy(() -> ClientSide.open(sealed.subList(0, 1), key)).hasMessageContaining("not signed");
        assertThatThrownBy(() -> ClientSide.open(ClientSide.sign(CLEAR, key), key))
                .hasMessageContaining("not encrypted");
    }

    @Test
    void itRefusesAChangedPartAndAnotherKey() {
        BodyPart changed = sealed.get(0).with(sealed.get(0).content().toText().replace("presence", "absence"));

        assertThatThrownBy(() -> ClientSide.open(List.of(changed, sealed.get(1)), key))
                .hasMessageContaining("signature of the server is wrong");
        assertThatThrownBy(() -> ClientSide.open(sealed, newKey()))
                .hasMessageContaining("signature of the server is wrong");
    }

    private static ClientKey newKey() {
        return new ClientKey(new McpttId("sip:alice@example.com"), Key.draw(Key.Purpose.CSK), Bytes.EMPTY);
    }
}
