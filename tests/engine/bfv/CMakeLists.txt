blindfit_tests(bfv blindfit_both_parties blindfit_clear)
# The linker lets defences_test.cpp stand between the parties and draw_words and draw_plain. The product has no such switch.
target_link_options(bfv_test PRIVATE
    LINKER:--wrap=_ZN8blindfit3bfv10draw_wordsESt4spanImLm18446744073709551615EE
    LINKER:--wrap=_ZN8blindfit3bfv10draw_plainESt4spanImLm18446744073709551615EE)
