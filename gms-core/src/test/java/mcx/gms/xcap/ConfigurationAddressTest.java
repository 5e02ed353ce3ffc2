package mcx.gms.xcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

/** The addresses of configuration documents, whose XUIs are any text. */
class ConfigurationAddressTest {
    @Property(seed = "1", tries = 300)
    void anAddressSurvivesBeingWrittenIntoANotification(
            @ForAll
                    @StringLength(min = 1, max = 12)
                    @Chars({'a', ':', '@', '/', '%', '?', '#', ';', ' ', '"', '<', 'é'})
                    String device) {
        DocumentSelector address =
                new DocumentSelector.Configuration(DocumentSelector.Configuration.UE_AUID, Optional.of(device), device);

        assertThat(XcapUri.parse(address.uri())).isEqualTo(new XcapUri(address, Optional.empty(), ""));
    }
}
