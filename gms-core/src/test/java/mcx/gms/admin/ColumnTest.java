package mcx.gms.admin;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ColumnTest {

    @Property(seed = "1", tries = 300)
    void paddingGoesFromEitherEndAndStaysInside(
            @ForAll("padding") String before, @ForAll("texts") String text, @ForAll("padding") String after) {
        assertThat(Column.trim(before + text + after)).isEqualTo(text);
    }

    @Provide
    Arbitrary<String> padding() {
        return Arbitraries.strings()
                .withChars(" \t\r\n\u0085\u00a0\u200b\u2028\ufeff")
                .ofMaxLength(2);
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of("", "!", "~", "Engine 1", "Łódź", "a\u00a0\nb");
    }
}
