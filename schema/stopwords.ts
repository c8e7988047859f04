/** English function words, which retrieval and highlighting ignore. The index keeps them, for phrases. */
export const STOPWORDS =
  `a about above after again against all also although am among an and another any are as at be because been before
between both but by can cannot could did do does done down during each either else etc for from further had has have he her here him his how
however i if in into is it its itself may me might more most much must my neither no nor not of off on only onto or other our out over per
shall she should since so some such than that the their them then there therefore these they this those though through thus to too under
until up upon very via was we were what when where whether which while who whom whose why will with within without would yet you your`.split(
    /\s+/,
  );
