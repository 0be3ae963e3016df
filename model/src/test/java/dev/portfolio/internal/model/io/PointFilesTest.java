package dev.portfolio.internal.model.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.solution.SavedPoint;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these samples a tilde ends a line. */
class PointFilesTest {
    private final Model model = NlSource.of("a.nl", Samples.text().getBytes(UTF_8))
            .withNames("load[a,1]\nheat\non\noff\n", "")
            .parse();

    private SavedPoint parse(String text) {
        return PointFiles.parse("plan", text.replace('~', '\n').getBytes(UTF_8), model);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ",0~\"load[a,1]\",1500.5~heat,-2.0~on,1.0~off,0.0~",
                ",0,1~0,\"load[a,1]\",1500.5~1,heat,-2~2,on,True~3,off,False",
                "0,1~\"load[a,1]\",1500.5~heat,-2~on,1~off,0",
                ",name,amount~3,\"load[a,1]\",1500.5~1,heat,-2~0,on,1~2,off,0",
                ",\"load[a,1]\",heat,on,off~0,1500.5,-2,1,0",
                "lb,Value,unit,Variable~0,1500.5,MW,load[a,1]~-9,-2,K,heat~0,1,,on~0,0,,off",
                "Plan of week 12,~,~name,value~load['a',1],\"1,500.5\"~heat,-2~on,TRUE~off,FALSE",
                "Plan of the week~load[a,1] 1500.5~heat = -2~on: 1~off\t0",
                "Plan;;~Name;Menge;Notiz~load[a,1];1.500,5;neu~heat;\u22122;~on;WAHR;~off;FALSCH;",
                "| name | value |~|---|---|~| load[a,1] | 1 500,5 |~| heat | -2 |~| on | 1 |~| off | 0 |",
                "solution status: optimal~objective value: 7~load[a,1]  1500.5 \t(obj:1)~heat -2 \t(obj:0)~on 1 (obj:3)",
                "# Objective value = 7~load[a,1] 1.5005e+03~heat -2~on 1~",
                "{\"version\":1,\"solution\":{\"load[a,1]\":1500.5,\"heat\":-2,\"on\":1,\"off\":0},\"alternatives\":[]}",
                "{\"load[a,1]\":1500.5,\"heat\":-2,\"on\":true,\"off\":false}",
                "{\"id\":\"7\",\"variables\":[{\"name\":\"load[a,1]\",\"value\":1500.5},{\"name\":\"heat\",\"value\":-2},"
                        + "{\"name\":\"on\",\"value\":1},{\"name\":\"off\",\"value\":0}]}",
                "{\"Vars\":[{\"VarName\":\"load[a,1]\",\"X\":1500.5},{\"VarName\":\"heat\",\"X\":-2},{\"VarName\":\"on\",\"X\":1}]}"
            })
    void onePointAsUsersSaveIt(String text) {
        assertThat(parse(text).values()).containsExactly(1500.5, -2, 1, 0);
        assertThat(parse(text).warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"# MIP start~heat 2", "name,value~heat,2~on,~off,NaN", "heat~2", "{\"heat\":2,\"on\":null}"})
    void elsewhereWhatIsLeftOutStaysOpen(String text) {
        assertThat(Arrays.toString(parse(text).values())).isEqualTo("[NaN, 2.0, NaN, NaN]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"old 1~heat 2", "name,value~old,1~heat,2", "old,heat~1,2", "{\"old\":1,\"heat\":2}"})
    void anUnknownNameIsAWarning(String text) {
        assertThat(parse(text).values()[1]).isEqualTo(2);
        assertThat(parse(text).warnings()).singleElement().asString().contains("does not have", "old");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            heat;1,250~on;0,5 | 1.25 | 0
            heat;1.250~on;0,5 | 1250 | 1
            heat;1,250 | 1.25 | 1
            heat,"1,250"~on,0.5 | 1250 | 1
            heat,1.250 | 1.25 | 0
            """)
    void theOtherValuesDecideTheDecimalMark(String text, double heat, int warnings) {
        assertThat(parse(text).values()[1]).isEqualTo(heat);
        assertThat(parse(text).warnings()).hasSize(warnings);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            old 1~older 2 | names no variable
            1~2~3~4 | names no variable
            name,monday,tuesday~heat,1,2 | column 2 ("monday") and 3 ("tuesday")
            name,value~heat,1,5 | more cells than headings
            on,1~heat,1,5 | decimal point
            heat,"1,250" | ambiguous
            heat,on~1,0~2,1 | second row
            heat 12% | expected a name and a number
            solution status: infeasible~no solution available | holds no point
            {"solution":null} | holds no point
            {"solution":{"heat":1 | not one valid JSON value
            {"version":2,"solution":{"heat":1}} | newer Portfolio
            """)
    void whatIsAmbiguousOrUselessIsRefusedWithItsCause(String text, String cause) {
        assertThatThrownBy(() -> parse(text)).isInstanceOf(InputException.class).hasMessageContaining(cause);
    }

    @Test
    void scipsOwnNamesStandForTheVariablesOfAModelWithoutNames() {
        byte[] text = "objective value: 1\nx1 2.5 (obj:0)\nb3 1 (obj:1)\nnlobjvar 1 (obj:1)\n".getBytes(UTF_8);

        assertThat(PointFiles.parse("plan", text, Samples.parse(Samples.text())).values())
                .containsExactly(0, 2.5, 0, 1);
    }
}
