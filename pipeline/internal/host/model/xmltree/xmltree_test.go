package xmltree

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"realdim/pipeline/internal/host/parse/source"
)

func TestTheTreeKeepsNamesAndText(t *testing.T) {
	root, err := Parse("f", []byte(`<?xml version="1.0"?><a xmlns="u" xmlns:p="v" p:k="&lt;&#65;">1<!-- +--- <b> -->2<p:b/><![CDATA[<!--3-->]]><q:b/><c/></a>`))
	require.NoError(t, err)
	assert.Equal(t, []string{"a", "u", "12", "<A"}, []string{root.Name, root.Space, root.Text, root.Get("p:k")})
	b := root.All("b")
	require.Len(t, b, 2)
	assert.Equal(t, []string{"p:b", "v", "<!--3-->", "", "u"}, []string{b[0].Tag(), b[0].Space, b[0].Tail, b[1].Space, root.Child("c").Space})
	assert.Nil(t, root.Child("d").Child("e"))
}

func TestEncodings(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?><a n="é"/>`)
	require.NoError(t, err)
	for _, text := range []string{
		wide, "\ufeff<a n='é'/>", "\r\n<!-- <b> -->\r\n<a n='é'/>", "<!DOCTYPE a SYSTEM 'a.dtd'><a n='é'/>",
		"<?xml version='1.0' encoding='ISO-8859-1'?><a n='\xe9'/>", "<?xml version='1.0' encoding='cp1252'?><a n='\xe9'/>",
		"<?xml version='1.0' encoding='UTF-16'?><a n='é'/>",
	} {
		root, err := Parse("f", []byte(text))
		require.NoError(t, err, "%q", text)
		assert.Equal(t, "é", root.Get("n"))
		assert.Equal(t, "a", Root([]byte(text)))
	}
	for _, text := range []string{"", "x < 1", "<1", "<!-- x", "< x"} {
		assert.Empty(t, Root([]byte(text)))
	}
}

func TestErrorsHavePlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"<a>\n <b>\n</a>":                       `f:3:1: broken XML: the end tag "a" does not close "b"`,
		"<a>\n <b>":                             `f:2:2: broken XML: the element "b" is never closed`,
		"<a/><a/>":                              "f:1:5: broken XML: there is a second root element",
		"<a/>x":                                 "text outside the root",
		"":                                      "there is no element",
		"<a x='1' x='2'/>":                      `"x" is given twice`,
		"<a>\n&e;</a>":                          "f:2:4: broken XML: unknown entity &e;",
		"<!DOCTYPE a [<!ENTITY e 'x'>]><a/>":    "entities are not expanded",
		strings.Repeat("<a>", MaxDepth+1):       "the nesting of elements is past the limit",
		"<?xml encoding='Big5'?><a n='\xa4@'/>": `the encoding "Big5" is not supported`,
	} {
		_, err := Parse("f", []byte(text))
		assert.ErrorContains(t, err, want)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(`<?xml version="1.0" encoding="latin1"?><a xmlns:p="v" k="&lt;">1<p:b/><![CDATA[x]]></a>`))
	f.Fuzz(func(t *testing.T, data []byte) {
		Root(data)
		if root, err := Parse("f", data); err != nil {
			require.IsType(t, &source.Error{}, err)
		} else {
			require.NotEmpty(t, root.Name)
		}
	})
}
