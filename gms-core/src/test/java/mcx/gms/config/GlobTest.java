package mcx.gms.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobTest {
    /** Every text of up to six of the letters that the patterns have. Two patterns of three that overlap match one of them. */
    private static final List<String> TEXTS = Stream.iterate(
                    List.of(""),
                    shorter -> shorter.stream()
                            .flatMap(text -> Stream.of(text + "a", text + "."))
                            .toList())
            .limit(7)
            .flatMap(List::stream)
            .toList();

    @Provide
    Arbitrary<String> parts() {
        return Arbitraries.strings().withChars("a.*").ofMinLength(1).ofMaxLength(3);
    }

    @Property(seed = "1", tries = 500)
    void patternsOverlapIfSomeIdMatchesBoth(@ForAll("parts") String first, @ForAll("parts") String second) {
        Glob a = Glob.of("sip:" + first + "@example.com");
        Glob b = Glob.of("sip:" + second + "@example.com");

        assertThat(a.overlaps(b))
                .isEqualTo(TEXTS.stream()
                        .map(text -> "sip:" + text + "@example.com")
                        .anyMatch(id -> a.matches(id) && b.matches(id)));
    }

    @ParameterizedTest
    @CsvSource({
        "sip:*, sip:a@b, false",
        "sip:*@*, sip:a@b, true",
        "sip:a*@x.*, sip:*b@*.y, true",
        "tel:+1*, sip:*@b, false",
        "sip:*@a.b, sip:*@a-b, false"
    })
    void aStarStopsAtTheAtSign(String first, String second, boolean overlap) {
        assertThat(Glob.of(first).overlaps(Glob.of(second))).isEqualTo(overlap);
        assertThat(Glob.of(second).overlaps(Glob.of(first))).isEqualTo(overlap);
    }
}
