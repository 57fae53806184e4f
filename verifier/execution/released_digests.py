"""The digest of each built-in function in the first release, by the kind of bytecode.

Remove an entry when the results of its rule or axiom change.
"""

BUILT_IN = {
    "cpython-311": {
        "Rule q-plurality": "404c3db70f3a47cf20f35a6a8454f3ea3de790134bf250e0a707d0ccf5a93e48",
        "Rule majority-compromise": "49628f4f945a5e79d70c457ec52ac58b279e98b0098ca4e4e2c2536f4341592a",
        "Rule top-two": "bea44339808cc68526ee8dc6d3d6a07b1cfaefee8f3625120992af42d34965f6",
        "Rule uniform": "788d167a565987b133f798cae106004a3d70bbf78863fa0bb3544a01ba3a114f",
        "Rule dictatorship": "a6be9535fe86d9f28a685f276d1d5352a54096336195cf89cd41af07be9c851c",
        "Rule random-dictatorship": "c4b88151fa36341dcec71eb30b2a3012da7ee0c0359d1de78a86cc974a94590a",
        "Rule plurality": "76c39c432432bfa6dac8b70f083206dd4114c0489a6e36650cbb847c462538c2",
        "Rule borda": "a37f2d9a0d204be96d2438b5625b9b2a9d03e210907903ec7b991786a5505ea3",
        "Rule maximal-lottery": "743a18ed49bd21fbcafca9cfebdd333dcfa2e58518982641b4a9bf375d12ad47",
        "Rule max-top": "06d1e46e95559a299dd1a90b17895d8aa16854609fc2c1990b4112171a0d55cd",
        "Rule sd": "00e9c4527db11fbbe96684b8a528b49cd0eaf2a07d45ecf6bf112c7eb35526fa",
        "Rule sdp": "c36e3a9158df9002160cbefcfab6841dfe074c81c64c7151bc13b31eb6c8df62",
        "Rule sdef": "4c0ea6197ac9b37c8b52652ec3367b3e272ada7f3ca353717da09a21ca215259",
        "Rule uniform-matching": "f0ae47c5ffdcc7163a33a85a24e9ca9418177bb377ee9075dce4fad3bcc61756",
        "Rule rsd": "7ea5e5cc125da2204b9585a0937df8e6d2d3a328284220d471d0b0d4f01c2d9e",
        "Rule probabilistic-serial": "ed17ce4f2f4fd7ae9bfc90d58a3b2a82fe22e3b606e8e57172db3ba659b6b944",
        "Rule efficient-envy-free": "32f8aadad298275f1aab5c30489ac3b549616164b002c3b4b6e1a0c1538eeb20",
        "Rule max-satisfied": "85738bfd7e2e652ea77b3edc50f7da273b3067872dfde418cbebd3da534419bc",
        "Axiom efficient": "a41fa63b833199ccf7538ad69cf235376fdace7462de0f7aecccf3e897407b27",
        "Axiom sd-efficient": "77d8d2e728bdfcb22cbae84ee90993a3ec39059aaa8b8210ec55a75f6828361c",
        "Axiom ex-post-efficient": "b6746caf969f30d22fba29331698fd0e6adac28f3ebcce8370294302011aa2bb",
        "Axiom strategyproof": "26fafc85c08e32113f1b38205017e9d4e7de5c74b31a2d61a0addfe790aceaa4",
        "Axiom quantile-strategyproof": "f7ae8d09fc60ae117c7b9befc343fbbf33e926be19946351972268a08601c83e",
        "Axiom sd-strategyproof": "11fca106cb671e137a3f4de5241bead6545adaadd1c6f14a17e013f8ca95a54e",
        "Axiom weak-sd-strategyproof": "90d274d443ca6a0067fdb3ef1231843a6905ff516adae3440598bec26d10506c",
        "Axiom monotonic": "1e9dd4d164911cb709c49291cab3f665f87a9bf7cb94cf2070c39a2eaa4ee752",
        "Axiom proportional": "e3cb8746836ba28fb1874e6c9623d42c860782219fa4b303bcd3e3ee16319975",
        "Axiom individually-rational": "78804872a0ad15d6f36f3992ec3139f08be214f7a3b427ea11f787803a659442",
        "Axiom envy-free": "1ff12c700291fcb567a4b0384780d5140e88d5290f60e78fc99a7063a1b1a3ae",
        "Axiom sd-envy-free": "246d134c87a984144b90e66fb75195b7c8eba626d13005a93b9c671e6d1f7047",
        "Axiom anonymous": "10e606758af546706aa567ee9e20da3e9e473ef20c1204b95d007833663d6092",
        "Axiom neutral": "cec4fa36a9d83f77c140de3c9d20bb666b01d005f2425636d49aecd3d8e5ae91",
        "Axiom non-dictatorial": "c592303ec3f3a56b5974d87d7ffc79e52af34abdef4b4dc51712de79cdd32704",
        "Axiom no-top-guarantee": "e5ec1bae93ce3c03c4923387cdf746ca04670d4a9575e255a4d0e2d97e28d98f",
    }
}
